package org.coppice;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.File;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.hdfs.MiniDFSCluster;
import org.coppice.cli.Main;
import org.coppice.results.ResultFolder;
import org.coppice.storage.Storage;
import org.coppice.table.Sheet;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * Fits outside the comfort of one JVM and a local disk. submit/check-spark does the same on real
 * Spark distributions.
 */
class ClusterRunTest {
  @TempDir static Path folder;
  private static Path census;
  private static Sheet expected;

  @BeforeAll
  static void fitLocally() throws IOException {
    census = SmallCensus.write(folder.resolve("trees.csv"), 1);
    Cli.ok(SmallCensus.fit(census, folder.resolve("local")));
    expected = Cli.table(folder.resolve("local/coefficients.csv"));
  }

  private static void assertSameCoefficients(Storage storage, String out) {
    Sheet found = new ResultFolder(storage, out).table("coefficients");
    assertThat(found.size()).isEqualTo(expected.size());
    for (int row = 0; row < found.size(); row++) {
      assertThat(found.number(row, "estimate"))
          .isCloseTo(expected.number(row, "estimate"), within(1e-8));
    }
  }

  @Test
  void executorsInTheirOwnJvmsGiveTheSameFit() throws Exception {
    Path home = Files.createDirectories(folder.resolve("spark/jars")).getParent();
    String classes =
        Arrays.stream(System.getProperty("java.class.path").split(File.pathSeparator))
            .map(entry -> Path.of(entry).toAbsolutePath().toString())
            .collect(Collectors.joining(File.pathSeparator));
    List<String> command =
        new ArrayList<>(
            List.of(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "@conf/jvm.options",
                "-Xmx1g",
                "-XX:TieredStopAtLevel=1",
                "-Dspark.executor.extraClassPath=" + classes,
                "-Dspark.executor.extraJavaOptions=-XX:TieredStopAtLevel=1",
                "-Dspark.coppice.driverRows=0",
                "-cp",
                classes,
                Main.class.getName()));
    Arrays.stream(
            SmallCensus.fit(
                census,
                folder.resolve("apart"),
                "--master",
                "local-cluster[2,1,1024]",
                "--set",
                "tiles.size=50"))
        .forEach(argument -> command.add(argument.toString()));
    Path log = folder.resolve("log");
    ProcessBuilder builder =
        new ProcessBuilder(command).redirectErrorStream(true).redirectOutput(log.toFile());
    builder
        .environment()
        .putAll(
            Map.of(
                "SPARK_HOME",
                home.toString(),
                "SPARK_SCALA_VERSION",
                "2.12",
                "SPARK_LOCAL_IP",
                "127.0.0.1"));
    Process driver = builder.start();
    try {
      assertThat(driver.waitFor(8, TimeUnit.MINUTES)).isTrue();
    } finally {
      driver.destroy();
    }
    assertThat(driver.exitValue()).as(Files.readString(log)).isZero();
    assertThat(SmallCensus.contents(home).keySet())
        .as("the executors' logs")
        .filteredOn(file -> file.endsWith("stderr"))
        .hasSize(2);
    assertSameCoefficients(Storage.standard(), folder + "/apart");
  }

  @Test
  void theCensusTheSettingsAndTheResultsMayBeOnHdfs() throws IOException {
    Configuration configuration = new Configuration();
    configuration.set(MiniDFSCluster.HDFS_MINIDFS_BASEDIR, folder + "/hdfs");
    try (MiniDFSCluster hdfs = new MiniDFSCluster.Builder(configuration).build()) {
      String plots = hdfs.getURI() + "/our plots";
      Storage storage = Storage.standard();
      storage.write(plots + "/trees.csv", storage.content(census.toString()));
      storage.write(
          plots + "/radii.csv",
          out ->
              out.write(
                  "species,other,radius\nash,ash,6\nash,oak,6\noak,oak,6\n"
                      .getBytes(StandardCharsets.UTF_8)));
      storage.write(
          plots + "/fit.conf",
          out ->
              out.write(
                  (SmallCensus.settings() + "model.short.radius = radii.csv")
                      .getBytes(StandardCharsets.UTF_8)));
      String[] fit = {
        "fit", plots + "/trees.csv", "--config", plots + "/fit.conf", "--out", plots + "/results"
      };
      Cli.ok((Object[]) fit);
      assertSameCoefficients(storage, plots + "/results");
      assertThat(Cli.ok((Object[]) fit).err()).contains("Skipped");
      Cli.ok(
          Stream.concat(
                  Arrays.stream(fit), Stream.of("--overwrite", "--set", "output.format=parquet"))
              .toArray());
      assertThat(storage.list(plots + "/results"))
          .contains("_SUCCESS", "coefficients.parquet", "report.html")
          .doesNotContain("_coppice", "coefficients.csv");
      assertSameCoefficients(storage, plots + "/results");

      Cli.ok("report", plots + "/results");
      assertThat(storage.list(plots + "/results"))
          .contains("run.json", "report.html")
          .doesNotContain("_coppice");

      hdfs.getFileSystem()
          .setQuota(
              new org.apache.hadoop.fs.Path(plots), 1_000_000, storage.size(plots) * 3 + 1000);
      Cli full = Cli.run(Stream.concat(Arrays.stream(fit), Stream.of("--overwrite")).toArray());
      assertThat(full.status()).isEqualTo(1);
      assertThat(full.err().lines())
          .singleElement()
          .asString()
          .contains("cannot be written", "quota");
      assertThat(storage.exists(plots + "/results/_SUCCESS")).isTrue();
      assertSameCoefficients(storage, plots + "/results");
    }
  }
}
