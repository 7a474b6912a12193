package org.coppice;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.apache.commons.compress.archivers.ArchiveEntry;
import org.apache.commons.compress.archivers.tar.TarArchiveInputStream;
import org.apache.commons.compress.compressors.xz.XZCompressorInputStream;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.types.StructType;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Runs that release 29feaeb stored must always open. The archive holds five of them, unchanged,
 * with their inputs: a fit with {@code by}, a Parquet fit with plots, a search, a Cox fit and a
 * batch.
 */
class StoredRunsTest {
  @TempDir static Path stored;
  @TempDir Path out;

  @BeforeAll
  static void unpack() throws IOException {
    try (TarArchiveInputStream archive =
        new TarArchiveInputStream(
            new XZCompressorInputStream(
                Files.newInputStream(Path.of("src/test/resources/format1-runs.tar.xz"))))) {
      for (ArchiveEntry entry = archive.getNextEntry();
          entry != null;
          entry = archive.getNextEntry()) {
        if (!entry.isDirectory()) {
          Path file = stored.resolve(entry.getName());
          Files.createDirectories(file.getParent());
          Files.copy(archive, file);
        }
      }
    }
  }

  private static Coppice coppice() {
    return Coppice.on(TestSpark.session());
  }

  @ParameterizedTest
  @ValueSource(strings = {"by", "search", "cox", "batch", "batch/near"})
  void everyCsvTableOpensWithAllItsRowsAndColumns(String run) throws IOException {
    Result result = coppice().open(stored.resolve(run).toString());
    assertThat(result.tables()).isNotEmpty();
    for (String name : result.tables()) {
      List<String> lines = Files.readAllLines(stored.resolve(run).resolve(name + ".csv"));
      Dataset<Row> table = result.table(name);
      assertThat(String.join(",", table.columns())).startsWith(lines.get(0));
      assertThat(table.collectAsList()).as(name).hasSize(lines.size() - 1);
    }
  }

  @Test
  void parquetTablesOpenAsSparkReadsThem() {
    Result result = coppice().open(stored.resolve("parquet").toString());
    for (String name : List.of("coefficients", "interactions", "species")) {
      assertThat(result.table(name).collectAsList())
          .isNotEmpty()
          .isEqualTo(
              TestSpark.session()
                  .read()
                  .parquet(stored.resolve("parquet/" + name + ".parquet").toString())
                  .collectAsList());
    }
  }

  @ParameterizedTest
  @CsvSource({
    "by, by/south+2/potentials.svg",
    "parquet, potentials.svg",
    "search, potentials.svg",
    "cox, cox-effects.svg",
    "batch, runs.svg"
  })
  void theReportCanBeDrawnAgain(String run, String figure) {
    assertThat(Cli.ok("report", stored.resolve(run), "--out", out.resolve("report")).err())
        .isEmpty();
    assertThat(out.resolve("report/report.html")).isNotEmptyFile();
    assertThat(out.resolve("report/figures/" + figure)).exists();
  }

  @ParameterizedTest
  @ValueSource(strings = {"by", "parquet", "search", "cox"})
  void theSavedModelCanBeSimulated(String run) {
    Cli.ok("simulate", stored.resolve(run), "--out", out);
    assertThat(Cli.table(out.resolve("points.csv")).size()).isPositive();
  }

  /** The values are those that 29feaeb gives. */
  @ParameterizedTest
  @CsvSource({
    "by, 0.01065484456845615",
    "parquet, 0.011960046812565366",
    "search, 0.016118954617346856"
  })
  void aFitGivesTheIntensityThatItGave(String run, double intensity) {
    Dataset<Row> place =
        TestSpark.session()
            .createDataFrame(
                List.of(RowFactory.create(50.0, 50.0, "ash", "south 2", "b")),
                StructType.fromDDL("x DOUBLE, y DOUBLE, species STRING, site STRING, plot STRING"));
    assertThat(coppice().load(stored.resolve(run).toString()).intensity(place).first().getDouble(5))
        .isCloseTo(intensity, withinPercentage(1e-7));
  }

  @ParameterizedTest
  @CsvSource({"fit, by", "fit, parquet", "search, search", "cox, cox"})
  void aRerunLeavesTheFinishedRunAlone(String command, String run) throws IOException {
    Path record = stored.resolve(run).resolve("run.json");
    byte[] before = Files.readAllBytes(record);
    Cli.ok(
        command,
        stored.resolve("trees.csv"),
        "--config",
        stored.resolve(run + ".conf"),
        "--out",
        stored.resolve(run));
    assertThat(record).hasBinaryContent(before);
  }
}
