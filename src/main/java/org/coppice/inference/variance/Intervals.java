package org.coppice.inference.variance;

import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.coppice.base.Gaussian;
import org.coppice.base.Interval;

/** Standard errors and confidence intervals, one for each coefficient. NaN is "not available". */
public record Intervals(double[] errors, double[] lower, double[] upper) implements Serializable {
  /** None for so many coefficients. */
  public static Intervals none(int size) {
    double[] none = new double[size];
    Arrays.fill(none, Double.NaN);
    return new Intervals(none, none, none);
  }

  static Intervals normal(double[] estimates, double[] errors, double level) {
    double z = Gaussian.quantile((1 + level) / 2);
    return new Intervals(
        errors,
        IntStream.range(0, errors.length).mapToDouble(j -> estimates[j] - z * errors[j]).toArray(),
        IntStream.range(0, errors.length).mapToDouble(j -> estimates[j] + z * errors[j]).toArray());
  }

  /** The standard deviation and the central percentiles of each coefficient's sample. */
  public static Intervals percentile(double[][] samples, double level) {
    List<Interval> each = Arrays.stream(samples).map(sample -> Interval.of(sample, level)).toList();
    return new Intervals(
        each.stream().mapToDouble(Interval::se).toArray(),
        each.stream().mapToDouble(Interval::lower).toArray(),
        each.stream().mapToDouble(Interval::upper).toArray());
  }
}
