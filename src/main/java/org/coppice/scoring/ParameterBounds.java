package org.coppice.scoring;

import java.util.Arrays;

/**
 * Box constraints for Fisher scoring: each parameter's bounds, its weight in an L1 penalty, and its
 * longest step.
 */
public record ParameterBounds(double[] lower, double[] upper, double[] penalty, double[] stride) {
  public static ParameterBounds of(int size, double least, double most) {
    ParameterBounds limits =
        new ParameterBounds(new double[size], new double[size], new double[size], new double[size]);
    Arrays.fill(limits.stride, Double.POSITIVE_INFINITY);
    Arrays.fill(limits.lower, least);
    Arrays.fill(limits.upper, most);
    return limits;
  }

  /** The limits of one step from x. */
  ParameterBounds near(double[] x) {
    ParameterBounds step =
        new ParameterBounds(new double[x.length], new double[x.length], penalty, stride);
    Arrays.setAll(step.lower, k -> clamp(k, x[k] - stride[k]));
    Arrays.setAll(step.upper, k -> clamp(k, x[k] + stride[k]));
    return step;
  }

  public double clamp(int k, double value) {
    return Math.max(lower[k], Math.min(upper[k], value));
  }

  double cost(double[] x) {
    double sum = 0;
    for (int k = 0; k < x.length; k++) {
      sum += penalty[k] * Math.abs(x[k]);
    }
    return sum;
  }
}
