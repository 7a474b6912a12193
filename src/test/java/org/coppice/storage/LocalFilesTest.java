package org.coppice.storage;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.apache.hadoop.conf.Configuration;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class LocalFilesTest {
  private final Storage hadoop = new Storage(new Configuration());
  private final Storage local = Storage.standard();

  @ParameterizedTest
  @ValueSource(
      strings = {
        ".",
        "/",
        "a",
        "./a/",
        "a//b/../c",
        "../a",
        "/a b/%20é#?",
        "a:b",
        "file:/a",
        "file:///a/b/"
      })
  void aPathHasTheUriThatHadoopGivesIt(String path) {
    assertThat(LocalFiles.serves(path)).isTrue();
    assertThat(local.qualify(path)).isEqualTo(hadoop.qualify(path));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"", "hdfs:///a", "s3a://bucket/a", "dbfs:/a", "file://host/a", "//host/a"})
  void otherPathsAreLeftToHadoop(String path) {
    assertThat(LocalFiles.serves(path)).isFalse();
  }

  @Test
  void aFolderHasHadoopsChecksumAndIsDeletedWithoutFollowingLinks(@TempDir Path folder)
      throws IOException {
    String inner = folder + "/inner";
    local.write(inner + "/a/one.csv", out -> out.write(1));
    local.write(inner + "/_passed", out -> out.write(2));
    local.write(folder + "/apart/two.csv", out -> out.write(3));
    Files.createSymbolicLink(Path.of(inner, "link"), folder.resolve("apart"));
    assertThat(local.files(inner)).hasSize(2).isEqualTo(hadoop.files(inner));
    assertThat(local.size(inner)).isEqualTo(hadoop.size(inner));
    assertThat(Checksum.of(local, local.qualify(inner)))
        .isEqualTo(Checksum.of(hadoop, hadoop.qualify(inner)));
    local.delete(inner);
    assertThat(local.files(folder.toString()))
        .containsExactly(local.qualify(folder + "/apart/two.csv"));
  }
}
