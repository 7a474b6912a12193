package org.coppice.calls;

import java.util.Arrays;
import org.apache.commons.math3.special.Gamma;
import org.coppice.base.Gaussian;

/** The chance that a sum over random points is as far from its mean as it was, on the same side. */
final class TailProbability {
  /** A Poisson count with a larger mean is as good as normal. */
  private static final double NORMAL_MEAN = 1e5;

  private static final int MAX_STEPS = 100;

  private TailProbability() {}

  /**
   * The mid-p value of the shifted and scaled Poisson count that has this skewness. It is exact for
   * a count of independent pairs, however few are expected.
   *
   * @param z standard deviations from the mean
   */
  static double poisson(double z, double skewness) {
    double mean = 1 / (skewness * skewness);
    if (mean > NORMAL_MEAN) {
      return Gaussian.below(-Math.abs(z));
    }
    double count = Math.max(0, mean + z / skewness);
    if (count > mean) {
      return (Gamma.regularizedGammaP(count, mean) + Gamma.regularizedGammaP(count + 1, mean)) / 2;
    }
    return ((count > 0 ? Gamma.regularizedGammaQ(count, mean) : 0)
            + Gamma.regularizedGammaQ(count + 1, mean))
        / 2;
  }

  /**
   * The normal tail at the signed root of the saddlepoint deviance (Daniels 1987), for a centred
   * sum of independent Poisson counts of jumps. It sees rare large jumps that three cumulants miss.
   *
   * @param rates the expected number of each jump
   */
  static double saddlepoint(double sum, double[] jumps, double[] rates) {
    double side = Math.signum(sum);
    double target = Math.abs(sum);
    double largest = Arrays.stream(jumps).map(Math::abs).max().orElse(0);
    double low = 0;
    double high = 200 / largest;
    double tilt = 0;
    double deviance = 0;
    for (int step = 0; step < MAX_STEPS; step++) {
      double cumulant = 0;
      double slope = 0;
      double curvature = 0;
      for (int i = 0; i < jumps.length; i++) {
        double jump = side * jumps[i];
        double growth = Math.expm1(tilt * jump);
        cumulant += rates[i] * (growth - tilt * jump);
        slope += rates[i] * jump * growth;
        curvature += rates[i] * jump * jump * (growth + 1);
      }
      deviance = Math.max(deviance, 2 * (tilt * target - cumulant));
      if (Math.abs(slope - target) <= 1e-6 * target) {
        break;
      }
      if (slope < target) {
        low = tilt;
      } else {
        high = tilt;
      }
      // Newton's step on the logarithm, since the slope grows exponentially.
      double next =
          slope > target
              ? tilt - Math.log(slope / target) * slope / curvature
              : tilt + (target - slope) / curvature;
      tilt = next > low && next < high ? next : (low + high) / 2;
    }
    return Gaussian.below(-Math.sqrt(deviance));
  }
}
