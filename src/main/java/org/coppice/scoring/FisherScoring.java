package org.coppice.scoring;

import org.coppice.base.Interruption;

/**
 * Fisher scoring within bounds and under an L1 penalty, damped in the way of Levenberg and
 * Marquardt.
 */
public final class FisherScoring {
  private static final int MAX_STEPS = 1000;
  private static final double LEAST_DAMPING = 1e-9;

  /** A gain below this share of the objective is lost in its rounding. */
  private static final double ROUNDING = 1e-13;

  private FisherScoring() {}

  /**
   * Moves x to a local minimum.
   *
   * @param tolerance the search ends when no parameter would move further than this
   * @param negligible or when a step would gain less than this
   * @return whether it got there
   */
  public static boolean minimise(
      SmoothObjective objective,
      double[] x,
      ParameterBounds limits,
      double tolerance,
      double negligible) {
    double value = objective.value(x) + limits.cost(x);
    QuadraticModel model = objective.expand(x);
    double damping = LEAST_DAMPING;
    for (int step = 0; step < MAX_STEPS && Double.isFinite(value); step++) {
      Interruption.check();
      double[] next = model.minimum(x, limits.near(x), damping);
      double promised = limits.cost(x) - limits.cost(next) - model.change(x, next);
      if (distance(x, next) <= tolerance || promised <= negligible + ROUNDING * Math.abs(value)) {

        return true;
      }
      double reached = objective.value(next) + limits.cost(next);
      double kept = (value - reached) / promised;
      if (kept > 0) {
        System.arraycopy(next, 0, x, 0, x.length);
        value = reached;
        model = objective.expand(x);
      }
      if (kept > 0.7) {
        damping = Math.max(LEAST_DAMPING, damping / 5);
      } else if (!(kept > 0.3)) {
        damping = Math.max(1e-4, damping * (kept > 0 ? 3 : 10));
      }
    }
    return false;
  }

  /** The largest difference in any parameter. */
  public static double distance(double[] a, double[] b) {
    double most = 0;
    for (int k = 0; k < a.length; k++) {
      most = Math.max(most, Math.abs(a[k] - b[k]));
    }
    return most;
  }
}
