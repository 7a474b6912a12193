package org.coppice.diagnostics;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.coppice.base.Checkpoints;
import org.coppice.base.Progress;
import org.coppice.base.RunFailed;
import org.coppice.base.Streams;
import org.coppice.gibbs.CoefficientLayout;
import org.coppice.gibbs.FittedModel;
import org.coppice.gibbs.Model;
import org.coppice.gibbs.PenaltySpec;
import org.coppice.gibbs.design.DummySpec;
import org.coppice.gibbs.design.Regression;
import org.coppice.regression.Design;
import org.coppice.regression.Newton;
import org.coppice.regression.path.PenaltyPath;
import org.coppice.space.tile.Forest;

/**
 * A fitted model, and its coefficients when refitted without each fold.
 *
 * @param without one for each fold; empty for a fold whose refit failed
 */
public record FoldModels(FittedModel fitted, BlockFolds folds, List<double[]> without)
    implements Serializable {
  /** The covariates-only fit is cheap, so a species gets this many dummies over all plots. */
  private static final int DUMMIES = 4000;

  private static final int MIN_IN_PLOT = 50;

  private static final int PASSES = 100;

  /** A refit reaches its lambda by halving, from at most this many halvings above. */
  private static final int WARM_STEPS = 6;

  /**
   * The inhomogeneous Poisson model of each species on the covariates alone, for rows at least
   * {@code border} from the edge.
   */
  public static FoldModels poisson(
      Forest forest,
      double border,
      BlockFolds folds,
      Streams streams,
      Checkpoints checkpoints,
      Progress progress) {
    Model model = new Model(List.of(), false, border);
    DummySpec dense =
        new DummySpec(
            DummySpec.Kind.STRATIFIED,
            4,
            Math.max(MIN_IN_PLOT, DUMMIES / forest.community().plots().size()),
            null);
    try (Regression regression = Regression.of(forest, model, dense.on(forest, model, streams))) {
      Function<Design, double[]> fit = design -> Newton.fit(design, j -> true, PASSES).theta();
      return new FoldModels(
          new FittedModel(forest.community(), model, fit.apply(regression.design())),
          folds,
          refits(regression, folds, fit, checkpoints.under("poisson"), progress));
    }
  }

  /** The given fit, refitted for each fold at its own {@code lambda}, which is 0 for no penalty. */
  public static FoldModels gibbs(
      Forest forest,
      FittedModel fitted,
      Refit refit,
      BlockFolds folds,
      Checkpoints checkpoints,
      Progress progress) {
    if (folds.count() == 0) {
      return new FoldModels(fitted, folds, List.of());
    }
    try (Regression regression =
        Regression.of(
            forest, fitted.model(), refit.dummies.on(forest, fitted.model(), refit.streams))) {
      return new FoldModels(
          fitted,
          folds,
          refits(
              regression,
              folds,
              design -> refit.fit(design, regression.layout()),
              checkpoints,
              progress));
    }
  }

  /** How a fit was made, so that it can be made again. */
  public record Refit(DummySpec dummies, PenaltySpec penalty, double lambda, Streams streams)
      implements Serializable {
    private double[] fit(Design design, CoefficientLayout layout) {
      if (!penalty.kind().selects() || (penalty.kind().hasLambda() && !(lambda > 0))) {
        return Newton.fit(design, j -> true, penalty.schedule().passes()).theta();
      }
      double[] lambdas =
          IntStream.rangeClosed(0, WARM_STEPS)
              .mapToDouble(k -> Math.scalb(lambda, WARM_STEPS - k))
              .toArray();
      List<PenaltyPath.Step> steps =
          penalty
              .on(penalty.schedule().at(lambdas))
              .path(layout, design, Checkpoints.NONE, Progress.SILENT)
              .steps();
      return steps.get(steps.size() - 1).theta();
    }
  }

  private static List<double[]> refits(
      Regression regression,
      BlockFolds folds,
      Function<Design, double[]> fit,
      Checkpoints checkpoints,
      Progress progress) {
    CoefficientLayout layout = regression.layout();
    List<double[]> without = new ArrayList<>();
    for (int fold = 0; fold < folds.count(); fold++) {
      int held = fold;
      try {
        without.add(
            checkpoints.resume(
                "held-out-" + fold,
                () ->
                    fit.apply(
                        regression
                            .design()
                            .where(
                                (stratum, x, y) ->
                                    folds.at(layout.plotOf(stratum), x, y) != held))));
      } catch (RunFailed e) {
        progress.warn("Fold " + (fold + 1) + " is left out of the held-out AUC. " + e.getMessage());
        without.add(new double[0]);
      }
      progress.advance(
          layout.terms().isEmpty() ? "covariate folds" : "folds", fold + 1, folds.count());
    }
    return without;
  }
}
