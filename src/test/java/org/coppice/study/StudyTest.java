package org.coppice.study;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.Iterator;
import java.util.List;
import org.coppice.base.Progress;
import org.coppice.base.Replicates;
import org.coppice.base.RunFailed;
import org.coppice.base.Streams;
import org.coppice.gibbs.CoefficientLayout;
import org.coppice.simulation.PlantedPairs;
import org.coppice.simulation.PointProcess;
import org.coppice.simulation.PoissonProcess;
import org.coppice.simulation.Uniform;
import org.coppice.space.Box;
import org.coppice.space.Community;
import org.coppice.space.Grid;
import org.coppice.space.Plot;
import org.coppice.space.Raster;
import org.coppice.space.Window;
import org.junit.jupiter.api.Test;

class StudyTest {
  private static final Community COMMUNITY =
      new Community(
          List.of("a", "b", "c"),
          List.of("wet"),
          List.of(
              new Plot(
                  "",
                  Window.of(new Box(0, 1, 0, 1)),
                  new int[] {20, 20, 20},
                  List.of(new Raster(new Grid(new Box(0, 1, 0, 1), 1, 1), new double[] {1})))));
  private static final PointProcess PROCESS =
      new PlantedPairs(
          new PoissonProcess(Uniform.intensities(COMMUNITY), true), new int[] {0, 1}, 0.5, 0.01);

  private static Study.Scores run(int count, Examiner examiner) {
    return new Study(PROCESS, List.of(examiner), true)
        .run(count, Streams.of(1), Replicates.IN_TURN, Progress.SILENT);
  }

  @Test
  void ratesAreMeansOverForests() {
    int[] forests = {0};
    Detection detection =
        run(
                2,
                (forest, streams, card) -> {
                  assertThat(forest.community().covariates()).isEmpty();
                  boolean first = forests[0]++ == 0;
                  card.verdict("rule", 1, 0, first);
                  card.verdict("rule", 0, 2, first);
                  card.verdict("rule", 1, 2, false);
                  card.verdict("rule", 0, 0, false);
                })
            .detection();
    assertThat(detection.rates())
        .extracting(Detection.Rates::scope)
        .containsExactly(Detection.Scope.values());
    Detection.Rates between = detection.rates().get(1);
    assertThat(new double[] {between.tp(), between.fp(), between.fdr(), between.untested()})
        .containsExactly(0.5, 0.25, 0.25, 0);
    assertThat(detection.rates().get(0).tp()).isNaN();
    assertThat(detection.rates().get(0).untested()).isCloseTo(2 / 3.0, within(1e-12));
    assertThat(detection.pairRates().get(1))
        .isEqualTo(new Detection.PairRate("rule", "a", "b", true, 0.5, 0.01));
  }

  @Test
  void recoveryLeavesOutForestsThatFail() {
    Iterator<Double> offsets = List.of(1.0, Double.NaN, -2.0, 4.0).iterator();
    Recovery.Row row =
        run(
                4,
                (forest, streams, card) -> {
                  double estimate = Math.log(20) + offsets.next();
                  if (Double.isNaN(estimate)) {
                    throw new RunFailed("No fit.");
                  }
                  card.estimates(
                      new CoefficientLayout(List.of("c"), List.of(""), List.of(), List.of()),
                      new double[] {estimate});
                  card.intervals(new double[] {estimate - 3}, new double[] {estimate + 3});
                })
            .recovery()
            .rows()
            .get(0);
    assertThat(
            new double[] {
              row.mean() - row.truth(),
              row.median() - row.truth(),
              row.rmse(),
              row.coverage(),
              row.replicates()
            })
        .containsExactly(new double[] {1, 1, Math.sqrt(7), 2 / 3.0, 3}, within(1e-12));
  }

  @Test
  void aStudyInWhichEveryAnalysisFailsSaysWhy() {
    assertThatThrownBy(
            () ->
                run(
                    2,
                    (forest, streams, card) -> {
                      throw new RunFailed("No fit.");
                    }))
        .isInstanceOf(RunFailed.class)
        .hasMessageContaining("forest 1: No fit.");
  }
}
