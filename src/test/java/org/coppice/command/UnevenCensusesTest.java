package org.coppice.command;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.coppice.Cli;
import org.coppice.TestSpark;
import org.coppice.Workbench;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Censuses with a lone tree, species that never meet, or plots that differ much. */
class UnevenCensusesTest {
  private static final String SQUARE = "window = \"0,100,0,100\"\n";
  private static final String SHORT =
      SQUARE + "model { short.radius = 3, medium.shape = none }, penalty.steps = 10\n";

  private final Random random = new Random(1);
  private Workbench bench;

  @BeforeEach
  void writeTwoPlots(@TempDir Path folder) {
    bench = new Workbench(folder);
    bench.write(
        "two.csv",
        "x,y,species,plot\n"
            + trees(1200, 0, 100, "oak,A")
            + trees(100, 0, 100, "ash,A")
            + trees(400, 0, 100, "oak,B")
            + trees(400, 0, 100, "elm,B")
            + trees(700, 0, 100, "ash,B"));
  }

  private String trees(int count, double left, double right, String rest) {
    return IntStream.range(0, count)
        .mapToObj(i -> random.nextDouble(left, right) + "," + random.nextDouble(100) + "," + rest)
        .collect(Collectors.joining("\n", "", "\n"));
  }

  @Test
  void theColumnOfByTakesAnotherNameWhereATableHasItsOwn() {
    Cli fit =
        bench.ok(
            "fit",
            "two.csv",
            "out",
            SHORT
                + "by = plot, penalty.select = cv_raw, output.format = parquet, inference.calls = false");
    assertThat(fit.err()).doesNotContain("could not be finished");
    assertThat(columns("out/folds")).startsWith("by_plot", "fold", "plot");
    assertThat(columns("out/coefficients")).startsWith("plot", "term");
  }

  private List<String> columns(String table) {
    return List.of(
        TestSpark.session().read().parquet(bench.folder() + "/" + table + ".parquet").columns());
  }

  @Test
  void theSignOfACalledPairIsItsDirection() {
    Cli.ok("fit", "examples/lansing.csv", "--penalty", "none", "--out", bench.folder() + "/out");
    List<String> calls = bench.column("out/interactions", "call");
    List<String> directions = bench.column("out/interactions", "direction");
    double[] signs = bench.numbers("out/interactions", "sign");
    double[] strengths = bench.numbers("out/interactions", "strength");
    assertThat(IntStream.range(0, signs.length).filter(k -> calls.get(k).equals("direct")))
        .allMatch(k -> signs[k] == (directions.get(k).equals("attraction") ? 1 : -1))
        .anyMatch(k -> signs[k] * strengths[k] < 0);
  }

  @Test
  void aPairThatNeverMeetsIsFlaggedUnderThePenaltyTooAndLeftOutOfTheSummary() {
    bench.write(
        "apart.csv", "x,y,species\n" + trees(150, 0, 40, "ash") + trees(150, 60, 100, "oak"));
    Cli fit = bench.ok("fit", "apart.csv", "out", SHORT + "model.short.shape = step");
    assertThat(bench.column("out/coefficients", "flag"))
        .containsExactly("", "", "", "infinite", "");
    assertThat(bench.numbers("out/coefficients", "estimate")[3]).isNegative();
    assertThat(bench.numbers("out/coefficients", "se")[3]).isNaN();
    assertThat(fit.out()).contains("Strongest repulsions: none");
    assertThat(bench.column("out/interactions", "direction").get(1)).isEqualTo("repulsion");
  }

  @Test
  void aLoneTreeDoesNotRepelItself() {
    bench.write("lone.csv", "x,y,species\n" + trees(300, 0, 100, "ash") + trees(1, 40, 60, "yew"));
    Cli fit = bench.ok("fit", "lone.csv", "out", SHORT + "penalty.kind = none");
    assertThat(bench.column("out/interactions", "sign").get(2)).isEqualTo("0");
    assertThat(fit.out().substring(fit.out().indexOf("Strongest"))).doesNotContain("yew");
    assertThat(fit.err()).doesNotContain("covariate");
  }

  @Test
  void morePlotsAreNeededJustWhereThePowerFallsShort() {
    bench.ok("power", "two.csv", "out", SQUARE + "power.range = 1");
    List<String> enough = bench.column("out/power", "enough");
    double[] areas = bench.numbers("out/power", "needed_area");
    assertThat(enough).contains("true", "false");
    assertThat(IntStream.range(0, areas.length))
        .allMatch(k -> enough.get(k).equals("true") ? areas[k] <= 2e4 : areas[k] > 2e4);
  }

  /** The standard error of each value is about 0.025, so chance would fail it once in 1,000. */
  @Test
  void inhomogeneousGLeavesOutPlotsThatLackTheOtherSpecies() {
    bench.ok(
        "summary",
        "two.csv",
        "out",
        SQUARE
            + "summary { functions = [G], r = [2], intensity = kernel, kernel.bandwidth = 500 }");
    int row =
        IntStream.range(0, 9)
            .filter(k -> bench.column("out/summary", "species").get(k).equals("oak"))
            .filter(k -> bench.column("out/summary", "other").get(k).equals("elm"))
            .findFirst()
            .orElseThrow();
    assertThat(bench.numbers("out/summary", "value")[row])
        .isCloseTo(bench.numbers("out/summary", "theory")[row], within(0.085));
  }

  @Test
  void aRadiusThatRingsReplaceIsNamed() {
    assertThat(bench.ok("fit", "two.csv", "out", SHORT + "model.rings.ranges = [2]").err())
        .contains("no effect: model.short.radius");
  }
}
