package org.coppice.census;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertTimeoutPreemptively;

import com.sun.management.ThreadMXBean;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Random;
import java.util.function.Consumer;
import org.coppice.TestSpark;
import org.coppice.base.BadInput;
import org.coppice.storage.Storage;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * Damaged files end in a result or a message of one line. {@code -Dcoppice.fuzz=N} tries N versions
 * of each.
 */
class FuzzTest {
  private static final int TRIES = Integer.getInteger("coppice.fuzz", 100);
  private static final List<String> SPLINTERS =
      List.of(
          "\"",
          ",",
          ";",
          "\n",
          "\r",
          " ",
          "\t",
          "\0",
          "(",
          ")",
          "[",
          "{",
          "-",
          "NA",
          "1e308",
          "1e-320",
          "99999999999",
          "0",
          "\u00ff",
          "x",
          "EMPTY",
          "null");

  private CensusReader reader;
  private int tries = TRIES;

  @BeforeEach
  void open(@TempDir Path folder) {
    reader = new CensusReader(folder);
  }

  private static byte[] bytes(String text) {
    return text.getBytes(StandardCharsets.UTF_8);
  }

  @Test
  void censuses() throws IOException {
    fuzz(
        path -> CensusReader.rejects(reader.file(path, "")),
        bytes(ExecutorsTest.messy(1, 20)),
        bytes(CensusReader.CLEAN.replace(',', ' ')),
        CensusReader.CLEAN.getBytes(StandardCharsets.UTF_16),
        CensusReader.gzip(CensusReader.CLEAN),
        CensusReader.zip("a.csv", CensusReader.CLEAN),
        Samples.workbook(CensusReader.CLEAN));
  }

  @Test
  void censusesWhoseColumnsAreJudged() throws IOException {
    for (String name :
        List.of(
            "columns/inform.txt",
            "columns/halo.csv",
            "columns/quadrat-and-utm.csv",
            "columns/image-with-one-cell.csv",
            "tables/spark_csv/part-00001.csv")) {
      List<String> lines = Files.readAllLines(Path.of("src/test/resources/cases", name));
      fuzz(
          path -> CensusReader.rejects(reader.file(path, "")),
          bytes(String.join("\n", lines.subList(0, Math.min(lines.size(), 26)))));
    }
  }

  /** Each version costs Spark jobs, so there are fewer. */
  @Test
  void parquetWithATypeThatSparkLacks(@TempDir Path folder) throws IOException {
    reader = new CensusReader(folder, TestSpark.cluster());
    tries = TRIES / 10;
    fuzz(
        path -> CensusReader.rejects(reader.file(path, "")),
        Files.readAllBytes(Path.of("src/test/resources/cases/tables/time.parquet")));
  }

  @Test
  void deltaLogs() {
    String file = reader.write("damaged-table/p=a%20b/1.csv", CensusReader.CLEAN);
    String table = Path.of(file).getParent().getParent().toString();
    Storage storage = Storage.standard().forgetful();
    fuzz(
        path -> {
          reader.write("damaged-table/_delta_log/" + "0".repeat(20) + ".json", storage.text(path));
          reader.file(table, "");
        },
        bytes(
            """
            {"protocol":{"minReaderVersion":3,"readerFeatures":["deletionVectors"]}}
            {"metaData":{"partitionColumns":["p"],"configuration":{}}}
            {"add":{"path":"old.csv","deletionVector":{"offset":1}}}
            {"remove":{"path":"old.csv","deletionVector":{"offset":1}}}
            {"add":{"path":"p=a%2520b/1.csv","partitionValues":{"p":"a b"}}}
            """));
  }

  @Test
  void windows() {
    fuzz(
        path -> reader.landscape("window = damaged"),
        bytes("MULTIPOLYGON (((0 0, 9 0, 9 9, 0 9), (4 4, 6 4, 6 6)), ((8 8, 12 8, 12 12)))"),
        bytes("{\"type\":\"Polygon\",\"coordinates\":[[[0,0],[9,0],[9,9]],[[5,1],[8,1],[8,3]]]}"),
        bytes("x,y,ring\n0,0,a\n9,0,a\n9,9,a\n5,1,b\n8,1,b\n8,3,b\n"),
        bytes("plot,xmin,xmax,ymin,ymax\na,0,1,0,1\n"));
  }

  @Test
  void covariates() {
    fuzz(
        path -> reader.text(CensusReader.CLEAN, "covariates.m = damaged"),
        bytes(
            "ncols 2\nnrows 2\nxllcorner 0\nyllcorner 0\ncellsize 5\nNODATA_value -99\n3 -99\n1 2\n"),
        bytes("x,y,a,b\n0,0,1,p\n5,0,2,q\n0,5,NA,p\n5,5,4,q\n"),
        Samples.geoTiff(false, 3, 4, 1, -99));
  }

  private void fuzz(Consumer<String> read, byte[]... samples) {
    Random random = new Random(7);
    for (byte[] sample : samples) {
      read.accept(reader.write("damaged", sample));
      int refused = 0;
      for (int k = 0; k < tries; k++) {
        String damaged = damage(new String(sample, StandardCharsets.ISO_8859_1), random);
        try {
          capped(read, reader.write("damaged", damaged, StandardCharsets.ISO_8859_1));
        } catch (BadInput e) {
          assertThat(e.getMessage())
              .as(damaged)
              .containsAnyOf("damaged", "census.csv")
              .doesNotContain("\n", "Exception")
              .hasSizeLessThan(2000);
          refused++;
        } catch (RuntimeException | OutOfMemoryError e) {
          throw new AssertionError(damaged, e);
        }
      }
      assertThat(refused).isPositive();
    }
  }

  /** No small file may cause a hang or take much memory, whether it is read or refused. */
  static void capped(Consumer<String> read, String path) {
    ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
    assertTimeoutPreemptively(
        Duration.ofMinutes(1),
        () -> {
          long before = threads.getCurrentThreadAllocatedBytes();
          try {
            read.accept(path);
          } finally {
            assertThat(threads.getCurrentThreadAllocatedBytes() - before).isLessThan(256L << 20);
          }
        });
  }

  static String damage(String sample, Random random) {
    StringBuilder text = new StringBuilder(sample);
    for (int edits = 1 + random.nextInt(3); edits > 0 && !text.isEmpty(); edits--) {
      int at = random.nextInt(text.length());
      int end = Math.min(text.length(), at + 1 + random.nextInt(6));
      switch (random.nextInt(8)) {
        case 0 -> text.setLength(at);
        case 1 -> text.delete(at, end);
        case 2 -> text.insert(at, text.substring(at, end).repeat(1 + random.nextInt(50)));
        case 3, 4, 5 -> text.setCharAt(at, (char) random.nextInt(256));
        default ->
            text.replace(
                at, at + random.nextInt(2), SPLINTERS.get(random.nextInt(SPLINTERS.size())));
      }
    }
    return text.toString();
  }
}
