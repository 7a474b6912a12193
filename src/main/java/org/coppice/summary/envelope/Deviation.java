package org.coppice.summary.envelope;

import java.util.Arrays;

/**
 * Studentised deviation tests (Myllymäki, Grabarnik, Seijo and Stoyan 2015). The mean and standard
 * deviation at each distance come from all curves, the observed one included, which keeps the
 * curves exchangeable and the test exact. A distance at which all agree is skipped.
 */
public final class Deviation {
  private final double[] mean;
  private final double[] observed;
  private final double[] squares;
  private final double[] largest;

  /** {@code values[k][c]} is curve c at the kth distance; curve 0 is the observed one. */
  public Deviation(double[][] values) {
    int curves = values[0].length;
    mean = new double[values.length];
    observed = new double[values.length];
    squares = new double[curves];
    largest = new double[curves];
    for (int k = 0; k < values.length; k++) {
      double[] at = values[k];
      // Measured from one of the values, so that equal values give a spread of exactly 0.
      double sum = 0;
      for (double value : at) {
        sum += value - at[0];
      }
      double centre = at[0] + sum / curves;
      double spread = 0;
      for (double value : at) {
        spread += (value - centre) * (value - centre);
      }
      mean[k] = centre;
      if (spread > 0) {
        double scale = Math.sqrt((curves - 1) / spread);
        observed[k] = (at[0] - centre) * scale;
        for (int c = 0; c < curves; c++) {
          double z = (at[c] - centre) * scale;
          squares[c] += z * z;
          largest[c] = Math.max(largest[c], Math.abs(z));
        }
      }
    }
  }

  /** Whether the curves differ anywhere. If not, there is nothing to test. */
  public boolean varies() {
    return Arrays.stream(squares).anyMatch(sum -> sum > 0);
  }

  /** The mean curve. */
  public double[] mean() {
    return mean;
  }

  /** A curve's sum of squared studentised deviations. */
  public double squares(int curve) {
    return squares[curve];
  }

  /** A curve's largest studentised deviation, without its sign. */
  public double largest(int curve) {
    return largest[curve];
  }

  /** The p-value of {@link #squares}. */
  public double p() {
    return share(squares);
  }

  /** The p-value of {@link #largest}. */
  public double largestP() {
    return share(largest);
  }

  /** The index of the distance at which the observed curve is furthest from the mean. */
  public int peak() {
    int peak = 0;
    for (int k = 1; k < observed.length; k++) {
      peak = Math.abs(observed[k]) > Math.abs(observed[peak]) ? k : peak;
    }
    return peak;
  }

  /** The observed curve's studentised deviation at one distance. */
  public double z(int k) {
    return observed[k];
  }

  private static double share(double[] statistics) {
    return Arrays.stream(statistics).filter(value -> value >= statistics[0] * (1 - 1e-12)).count()
        / (double) statistics.length;
  }
}
