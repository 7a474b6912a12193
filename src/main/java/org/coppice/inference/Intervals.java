package org.coppice.inference;

import java.io.Serializable;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.apache.commons.math3.special.Erf;
import org.apache.commons.math3.stat.StatUtils;
import org.apache.commons.math3.stat.descriptive.rank.Percentile;

/** A standard error and an interval for each coefficient. NaN is "not available". */
public record Intervals(double[] errors, double[] lower, double[] upper) implements Serializable {
  /** None for so many coefficients. */
  public static Intervals none(int size) {
    double[] none = new double[size];
    Arrays.fill(none, Double.NaN);
    return new Intervals(none, none, none);
  }

  static Intervals normal(double[] estimates, double[] errors, double level) {
    double z = Math.sqrt(2) * Erf.erfInv(level);
    return new Intervals(
        errors,
        IntStream.range(0, errors.length).mapToDouble(j -> estimates[j] - z * errors[j]).toArray(),
        IntStream.range(0, errors.length).mapToDouble(j -> estimates[j] + z * errors[j]).toArray());
  }

  /** The standard deviation and the central percentiles of each coefficient's sample. */
  static Intervals percentile(double[][] samples, double level) {
    Percentile percentile = new Percentile();
    return new Intervals(
        Arrays.stream(samples).mapToDouble(Intervals::deviation).toArray(),
        Arrays.stream(samples)
            .mapToDouble(sample -> percentile.evaluate(sample, 50 * (1 - level)))
            .toArray(),
        Arrays.stream(samples)
            .mapToDouble(sample -> percentile.evaluate(sample, 50 * (1 + level)))
            .toArray());
  }

  static double deviation(double[] sample) {
    return sample.length < 2 ? Double.NaN : Math.sqrt(StatUtils.variance(sample));
  }
}
