package org.coppice.base;

import java.util.Arrays;
import org.apache.commons.math3.stat.StatUtils;

/**
 * A percentile interval with the standard deviation of the simulated values, for bootstrap results.
 * NaN is "not available".
 */
public record Interval(double lower, double upper, double se) {
  public static final Interval NONE = new Interval(Double.NaN, Double.NaN, Double.NaN);

  /** The fewest values whose extremes hold another with this probability. */
  public static int fewest(double level) {
    return (int) Math.ceil(2 / (1 - level) - 1 - 1e-9);
  }

  /**
   * The kth least and greatest of n values, with k = (n + 1)(1 − level) / 2 rounded down. NaN is
   * skipped.
   */
  public static Interval of(double[] values, double level) {
    double[] sorted =
        Arrays.stream(values).filter(value -> !Double.isNaN(value)).sorted().toArray();
    int n = sorted.length;
    if (n < 2) {
      return NONE;
    }
    int k = Math.max(1, (int) ((n + 1) * (1 - level) / 2 + 1e-9));
    return new Interval(sorted[k - 1], sorted[n - k], deviation(sorted));
  }

  /** The standard deviation, or NaN of fewer than two values. */
  public static double deviation(double[] values) {
    return values.length < 2 ? Double.NaN : Math.sqrt(StatUtils.variance(values));
  }

  /** 1 or −1 if the whole interval is on that side of 0, and otherwise 0. */
  public int sign() {
    return lower > 0 ? 1 : upper < 0 ? -1 : 0;
  }
}
