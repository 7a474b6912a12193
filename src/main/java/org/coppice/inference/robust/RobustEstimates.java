package org.coppice.inference.robust;

import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import org.coppice.inference.variance.Intervals;

/**
 * The result of a {@link RobustFit}, in the order of the coefficients' layout.
 *
 * @param estimates NaN wherever the status is not {@link Status#ESTIMATED}, as are the intervals
 */
public record RobustEstimates(double[] estimates, Intervals intervals, Status[] statuses)
    implements Serializable {
  /** Whether a coefficient has an estimate, and if not, why. */
  public enum Status {
    ESTIMATED,
    /** Intercepts absorb the nuisance terms, and are not estimated. */
    INTERCEPT,
    /** A species has too few trees. */
    TOO_FEW,
    /** The column is constant, as for two species that never meet, or repeats others. */
    COLLINEAR,
    /** The equations have no solution of a plausible size. */
    RUNAWAY
  }

  /** No estimates, all for one reason. */
  static RobustEstimates none(int size, Status status) {
    double[][] none = new double[4][size];
    Arrays.stream(none).forEach(values -> Arrays.fill(values, Double.NaN));
    Status[] statuses = new Status[size];
    Arrays.fill(statuses, status);
    return new RobustEstimates(none[0], new Intervals(none[1], none[2], none[3]), statuses);
  }

  void put(int coefficient, double estimate, BlockVariance variance, double level) {
    double margin = variance.margin(level);
    statuses[coefficient] = Status.ESTIMATED;
    estimates[coefficient] = estimate;
    intervals.errors()[coefficient] = variance.error();
    intervals.lower()[coefficient] = estimate - margin;
    intervals.upper()[coefficient] = estimate + margin;
  }

  /** Takes a coefficient's estimate and interval away. */
  public void leaveOut(int coefficient, Status reason) {
    statuses[coefficient] = reason;
    for (double[] values :
        List.of(estimates, intervals.errors(), intervals.lower(), intervals.upper())) {
      values[coefficient] = Double.NaN;
    }
  }
}
