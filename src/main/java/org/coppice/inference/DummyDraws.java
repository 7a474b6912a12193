package org.coppice.inference;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.coppice.base.Checkpoints;
import org.coppice.base.Interval;
import org.coppice.base.Progress;
import org.coppice.base.Replicates;
import org.coppice.gibbs.GibbsFit;
import org.coppice.gibbs.Model;
import org.coppice.gibbs.PenaltySpec;
import org.coppice.gibbs.design.DrawnDummies;
import org.coppice.gibbs.design.Estimator;
import org.coppice.gibbs.design.Regression;
import org.coppice.regression.path.PenaltyPath;
import org.coppice.space.tile.Forest;

/**
 * A fit averaged over independent draws of the dummies, all at the penalty that the first draw
 * chose (Flint et al. 2022, section 6.3). A coefficient stays selected if at least half of the
 * draws select it.
 *
 * @param noise each coefficient's standard deviation between draws
 */
record DummyDraws(GibbsFit fit, double[] noise) {
  static DummyDraws of(
      Estimator estimator, Regression first, GibbsFit fit, int draws, Replicates replicates) {
    DrawnDummies dummies = (DrawnDummies) first.dummies();
    Model model = first.model();
    FitScheduling placement = FitScheduling.of(first.forest(), model, dummies, replicates);
    Forest forest = placement.forest();
    PenaltySpec penalty =
        estimator
            .penalty()
            .on(
                estimator
                    .penalty()
                    .schedule()
                    .at(Arrays.copyOf(fit.path().lambdas(), fit.chosen() + 1)));
    List<double[]> all = new ArrayList<>(List.of(fit.estimates()));
    placement
        .replicates()
        .forEach(
            "draws",
            draws - 1,
            k -> {
              try (Regression again = Regression.of(forest, model, dummies.redrawn(k))) {
                PenaltyPath path =
                    penalty.path(again.layout(), again.design(), Checkpoints.NONE, Progress.SILENT);
                return new GibbsFit(
                        forest.community(), model, path, path.steps().size() - 1, Map.of())
                    .estimates();
              }
            },
            all::add);
    double[] theta = fit.fitted().theta().clone();
    double[] noise = new double[theta.length];
    for (int j = 0; j < theta.length; j++) {
      int coefficient = j;
      double[] sample =
          all.stream().mapToDouble(draw -> draw[coefficient]).filter(Double::isFinite).toArray();
      noise[j] = Double.isNaN(all.get(0)[j]) ? Double.NaN : Interval.deviation(sample);
      if (!Double.isNaN(all.get(0)[j])) {
        theta[j] =
            2 * Arrays.stream(sample).filter(value -> value != 0).count() >= sample.length
                ? Arrays.stream(sample).average().orElseThrow()
                : 0;
      }
    }
    return new DummyDraws(fit.with(theta), noise);
  }
}
