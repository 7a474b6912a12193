package org.coppice.regression.path;

import java.util.List;
import java.util.function.DoubleSupplier;

/**
 * Early stopping of a penalty path: the test that no later step can have the least information
 * criterion. No step fits better than the unpenalised model, whose deviance lies one Newton
 * decrement below the present step's. So the choice is made once the criterion stands further than
 * that above its least value. A criterion that merely rises for some steps proves nothing, since
 * correlated columns can enter late and bring it down again.
 */
final class EarlyStopping {
  /** The decrement is exact for a quadratic loss, and half of the gain under separation. */
  private static final double DECREMENTS = 2;

  /** Later steps may lose this share of the coefficients, and a few more. */
  private static final double LOST_SHARE = 0.1;

  private static final int LOST_FEW = 2;

  /**
   * The decrement costs a linear solve, so it waits for a lead of this many times the last step's
   * gain. With less, the test would seldom pass.
   */
  private static final double GAINS = 12;

  private EarlyStopping() {}

  /**
   * Whether these first steps of a path hold the choice of every criterion.
   *
   * @param costs each criterion's cost of a coefficient; none to run all steps
   * @param decrement the fall in deviance that a Newton step without the penalty promises
   */
  static boolean isCertain(List<PenaltyPath.Step> steps, double[] costs, DoubleSupplier decrement) {
    if (costs.length == 0 || steps.size() < 2) {
      return false;
    }
    PenaltyPath.Step last = steps.get(steps.size() - 1);
    double lead = Double.POSITIVE_INFINITY;
    for (double cost : costs) {
      double least = steps.stream().mapToDouble(step -> step.criterion(cost, 0)).min().orElse(0);
      double lost = cost * (LOST_SHARE * last.nonzero() + LOST_FEW);
      lead = Math.min(lead, last.criterion(cost, 0) - lost - least);
    }
    double gain = steps.get(steps.size() - 2).criterion(0, 0) - last.criterion(0, 0);
    return lead > GAINS * Math.abs(gain) && lead > DECREMENTS * decrement.getAsDouble();
  }
}
