package org.coppice.command;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.apache.commons.rng.UniformRandomProvider;
import org.coppice.Cli;
import org.coppice.base.Spelling;
import org.coppice.base.Streams;
import org.coppice.summary.Reference;
import org.coppice.summary.envelope.Hypothesis;
import org.coppice.table.Sheet;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The commands summary, test, power and diagnose, as users run them. */
class PairCommandsTest {
  private static final String POLYGON = "POLYGON ((0 0, 100 0, 120 50, 100 100, 0 100, 0 0))";

  /**
   * Two common species, one with a name that is no file name, and one of a single tree; in two
   * years and two plots.
   */
  private static Path census(Path folder) throws IOException {
    UniformRandomProvider random = Streams.of(1).generator();
    StringBuilder text = new StringBuilder("x,y,species,wave,wood,weight\n");
    for (int i = 0; i < 602; i++) {
      text.append(
          random.nextDouble(100)
              + ","
              + random.nextDouble(100)
              + ","
              + (i < 2 ? "lone" : i % 3 == 0 ? "oak" : "\"ash/é, 2\"")
              + ","
              + (2000 + i % 2)
              + ","
              + (i % 5 < 2 ? "n" : "s")
              + ","
              + random.nextDouble(0.5, 1.5)
              + "\n");
    }
    return Files.writeString(folder.resolve("trees.csv"), text);
  }

  private static void assertValueOrReason(Sheet sheet, String column) {
    assertThat(sheet.size()).isPositive();
    for (int row = 0; row < sheet.size(); row++) {
      assertThat(sheet.text(row, column).isEmpty())
          .as(column + " in row " + row)
          .isNotEqualTo(sheet.text(row, "reason").isEmpty());
      assertThat(sheet.text(row, column)).doesNotContain("NaN", "Inf");
    }
  }

  private static int row(Sheet sheet, String species, String other) {
    return IntStream.range(0, sheet.size())
        .filter(
            row ->
                sheet.text(row, "species").equals(species)
                    && sheet.text(row, "other").equals(other))
        .findFirst()
        .orElseThrow();
  }

  @Test
  void summaryOnSparkTilesGivesTheReferenceValues(@TempDir Path folder) {
    Cli.ok(
        "summary",
        "examples/lansing.csv",
        "--window",
        "0,1,0,1",
        "--set",
        "summary.r=[0.0200548]",
        "--set",
        "summary.functions=[K,g,G]",
        "--set",
        "summary.correction=[isotropic,km]",
        "--set",
        "summary.half_width=0.02",
        "--set",
        "tiles.size=0.3",
        "--out",
        folder.resolve("out"));
    Sheet sheet = Cli.table(folder.resolve("out/summary.csv"));
    assertThat(sheet.size()).isEqualTo(3 * 36);
    Map.of(
            1,
            List.of("G", "nn", "G_km"),
            37,
            List.of("K", "k", "K_iso"),
            73,
            List.of("pcf", "pcf", "g_iso"))
        .forEach(
            (row, names) -> {
              Reference expected =
                  Reference.rows("summaries/lansing/" + names.get(1)).stream()
                      .filter(
                          r ->
                              r.text("i").equals("blackoak")
                                  && r.text("j").equals("hickory")
                                  && r.text("r").equals("0.0200548"))
                      .findFirst()
                      .orElseThrow();
              assertThat(sheet.text(row, "function")).isEqualTo(names.get(0));
              assertThat(sheet.number(row, "value"))
                  .isCloseTo(expected.number(names.get(2)), withinPercentage(1e-7));
            });
  }

  @Test
  void aLoneTreeGetsAReasonUnderEveryHypothesis(@TempDir Path folder) throws IOException {
    Path census = census(folder);
    for (Hypothesis hypothesis : Hypothesis.values()) {
      Path out = folder.resolve(hypothesis.name());
      Cli run =
          Cli.ok(
              "test",
              census,
              "--window",
              hypothesis == Hypothesis.SHIFT ? "0,100,0,100" : POLYGON,
              "--set",
              "by=wave",
              "--set",
              "columns.plot=wood",
              "--set",
              "test.hypothesis=" + Spelling.of(hypothesis),
              "--set",
              "test.simulations=19",
              "--out",
              out);
      Sheet tests = Cli.table(out.resolve("tests.csv"));
      assertValueOrReason(tests, "p");
      assertValueOrReason(tests, "q");
      assertThat(tests.text(row(tests, "lone", "lone"), "p")).isEmpty();
      assertThat(tests.number(row(tests, "oak", "ash/é, 2"), "p")).isPositive();
      assertThat(run.err().contains("Too few simulations"))
          .isEqualTo(hypothesis != Hypothesis.ANALYTIC);
    }
  }

  @Test
  void theFittedIntensityOfAFlatCovariateGivesNearlyThePlainK(@TempDir Path folder)
      throws IOException {
    Path census = census(folder);
    Path map =
        Files.writeString(
            folder.resolve("z.asc"),
            "ncols 2\nnrows 2\nxllcorner 0\nyllcorner 0\ncellsize 50\n1 2\n2 1\n");
    double[] values = new double[2];
    for (int k = 0; k < 2; k++) {
      Cli.ok(
          "summary",
          census,
          "--window",
          "0,100,0,100",
          "--set",
          "covariates.z=" + map,
          "--set",
          "summary.r=10",
          "--set",
          "summary.intensity=" + (k == 0 ? "constant" : "fitted"),
          "--out",
          folder.resolve("out" + k));
      Sheet sheet = Cli.table(folder.resolve("out" + k + "/summary.csv"));
      values[k] = sheet.number(row(sheet, "oak", "ash/é, 2"), "value");
      assertValueOrReason(sheet, "value");
    }
    assertThat(values[1]).isNotEqualTo(values[0]).isCloseTo(values[0], withinPercentage(3));
  }

  @Test
  void powerAnswersForCountsAndForEachPairOfACensus(@TempDir Path folder) throws IOException {
    assertThat(
            Cli.ok(
                    "power",
                    "--set",
                    "power.effect=-1",
                    "--set",
                    "power.target=0.75",
                    "--out",
                    folder.resolve("counts"))
                .out())
        .contains("35 and 35 trees");
    Cli.ok(
        "power",
        census(folder),
        "--window",
        POLYGON,
        "--set",
        "power.range=10",
        "--out",
        folder.resolve("census"));
    Sheet power = Cli.table(folder.resolve("census/power.csv"));
    assertThat(power.text(row(power, "ash/é, 2", "oak"), "enough")).isEqualTo("true");
    assertThat(power.text(row(power, "lone", "oak"), "enough")).isEqualTo("false");
    assertThat(power.number(row(power, "lone", "oak"), "detectable")).isGreaterThan(1);
  }

  @Test
  void diagnoseWorksOnAMarkedFitOfGroupsPlotsAndPolygons(@TempDir Path folder) throws IOException {
    Cli.ok(
        "fit",
        census(folder),
        "--window",
        POLYGON,
        "--set",
        "by=wave",
        "--set",
        "columns.plot=wood",
        "--set",
        "columns.mark=weight",
        "--set",
        "model.marked=true",
        "--set",
        "model.medium.shape=none",
        "--set",
        "model.short={shape=step,radius=4}",
        "--set",
        "penalty.steps=5",
        "--set",
        "inference={errors=false,calls=false}",
        "--out",
        folder.resolve("fit"));
    Cli.ok(
        "diagnose",
        folder.resolve("fit"),
        "--set",
        "diagnose={cell=10,folds=2,simulations=19}",
        "--out",
        folder.resolve("out"));
    Sheet auc = Cli.table(folder.resolve("out/auc.csv"));
    assertThat(auc.size()).isEqualTo(6);
    assertValueOrReason(auc, "auc_held_out");
    assertValueOrReason(Cli.table(folder.resolve("out/tests.csv")), "p");
    assertThat(Files.readAllLines(folder.resolve("out/by/2000/maps/n/intensity-oak.asc")))
        .hasSize(16)
        .startsWith("ncols 12", "nrows 10")
        .anyMatch(line -> line.endsWith("-9999") && line.startsWith("0."));
  }

  @Test
  void settingsThatCannotWorkAreRefusedWithACure(@TempDir Path folder) throws IOException {
    Path census = census(folder);
    assertThat(
            Cli.refused(
                "test",
                census,
                "--window",
                POLYGON,
                "--set",
                "test.hypothesis=shift",
                "--out",
                folder.resolve("a")))
        .contains("rectangle", "use ipp");
    assertThat(
            Cli.refused(
                "summary", census, "--set", "summary.r=[-1,2]", "--out", folder.resolve("b")))
        .contains("summary.r", "above 0");
    assertThat(
            Cli.refused(
                "summary",
                census,
                "--set",
                "summary.intensity=fitted",
                "--out",
                folder.resolve("c")))
        .contains("no covariates");
    assertThat(
            Cli.refused(
                "test", census, "--set", "test.simulations=1000000", "--out", folder.resolve("f")))
        .contains("at most 999,999");
    assertThat(Cli.refused("power", "--window", "0,1,0,1", "--out", folder.resolve("d")))
        .contains("power.range", "units");
    assertThat(Cli.refused("power", "--set", "power.effect=-2", "--out", folder.resolve("e")))
        .contains("power.effect");
  }

  @Test
  void aStudyScoresEachMethodOfTheTest(@TempDir Path folder) {
    Cli.ok(
        "study",
        "--window",
        "0,100,0,100",
        "--set",
        "simulate={process=thomas,species=2,counts=200,thomas={size=10,sigma=1}}",
        "--set",
        "study={replicates=2,rules=[test]}",
        "--set",
        "test={r=[2,4],simulations=39,bandwidth=20}",
        "--out",
        folder.resolve("out"));
    Sheet rates = Cli.table(folder.resolve("out/detection.csv"));
    assertThat(
            IntStream.range(0, rates.size())
                .filter(row -> rates.text(row, "scope").equals("within"))
                .mapToObj(row -> rates.text(row, "rule") + " " + rates.text(row, "tp")))
        .containsExactly("test_erl 1", "test_studentised 1");
  }

  @Test
  void aColumnOfIntensitiesGivesTheReferenceInAPolygonWithAHole(@TempDir Path folder) {
    String pattern = "src/test/resources/reference/summaries/demopat/";
    Reference expected = Reference.rows("summaries/demopat/k_inhom").get(20);
    Cli.ok(
        "summary",
        pattern + "points.csv.gz",
        "--window",
        pattern + "window.wkt",
        "--set",
        "columns.mark=lambda",
        "--set",
        "summary={intensity=mark,r=" + expected.text("r") + "}",
        "--set",
        "tiles.size=3000",
        "--out",
        folder.resolve("out"));
    Sheet sheet = Cli.table(folder.resolve("out/summary.csv"));
    assertThat(sheet.number(row(sheet, expected.text("i"), expected.text("j")), "value"))
        .isCloseTo(expected.number("K_trans"), withinPercentage(1e-7));
  }
}
