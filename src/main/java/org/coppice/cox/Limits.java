package org.coppice.cox;

import java.util.Arrays;

/** Each parameter's bounds, and the weight of its absolute value in an L1 penalty. */
record Limits(double[] lower, double[] upper, double[] penalty) {
  static Limits of(int size, double least, double most) {
    Limits limits = new Limits(new double[size], new double[size], new double[size]);
    Arrays.fill(limits.lower, least);
    Arrays.fill(limits.upper, most);
    return limits;
  }

  double clamp(int k, double value) {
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
