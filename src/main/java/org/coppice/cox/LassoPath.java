package org.coppice.cox;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * Estimates of ξ under falling penalties, with each species' clustering held at its single fit, and
 * the one that BIC chooses.
 *
 * @param chosen an index into the steps
 */
public record LassoPath(List<LassoPath.Step> steps, int chosen) implements Serializable {
  /** One penalty. The likelihood is the gain over independent species. */
  public record Step(double lambda, int nonzero, double likelihood, double bic)
      implements Serializable {}

  static final LassoPath NONE = new LassoPath(List.of(), -1);
  private static final double FALL = 0.9;
  private static final double LEAST_LAMBDA = 1;

  /** The path ends after so many steps that select more and are no better than the best. */
  private static final int PATIENCE = 4;

  private static final double TOLERANCE = 1e-4;

  /**
   * Walks the path and leaves the interactions at the chosen step.
   *
   * @param fixed a penalty at which to end and which is then chosen, or NaN
   */
  static LassoPath walk(
      Interactions interactions, Correlations clustering, long trees, double fixed) {
    boolean free = Double.isNaN(fixed);
    double end = free ? LEAST_LAMBDA : fixed;
    double lambda = Math.max(end, Arrays.stream(interactions.scores(clustering)).max().orElse(0));
    double[] values = interactions.values();
    double[] best = values.clone();
    List<Step> steps = new ArrayList<>();
    int chosen = 0;
    while (true) {
      interactions.solve(clustering, lambda, TOLERANCE);
      double likelihood = 0 - interactions.likelihood(clustering).value(values);
      Step step =
          new Step(
              lambda,
              interactions.nonzero(),
              likelihood,
              Math.log((double) trees) * interactions.nonzero() - 2 * likelihood);
      steps.add(step);
      if (!free || step.bic < steps.get(chosen).bic) {
        chosen = steps.size() - 1;
        best = values.clone();
      }
      // Far above the noise, a rise in BIC is the price of effects that have only just entered.
      boolean beyond =
          steps.size() - chosen > PATIENCE && lambda * lambda < Math.log((double) trees);
      if (lambda <= end || (free && (beyond || step.nonzero > Interactions.MOST_EFFECTS / 3))) {
        break;
      }
      lambda = Math.max(end, FALL * lambda);
    }
    System.arraycopy(best, 0, values, 0, best.length);
    return new LassoPath(List.copyOf(steps), chosen);
  }

  /** The chosen penalty; 0 without a path. */
  public double lambda() {
    return steps.isEmpty() ? 0 : steps.get(chosen).lambda;
  }
}
