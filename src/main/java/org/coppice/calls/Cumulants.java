package org.coppice.calls;

/** The first three cumulants of a statistic's sum over the points of a Poisson process. */
record Cumulants(double first, double second, double third) {
  /**
   * How many standard deviations a sum is from the mean.
   *
   * @param dispersion the real variance as a multiple of the Poisson process's
   */
  double z(double sum, double dispersion) {
    return second > 0 ? (sum - first) / Math.sqrt(dispersion * second) : 0;
  }

  /** The one-sided tail at a sum. */
  double tail(double sum, double dispersion) {
    return second > 0
        ? TailProbability.poisson(
            z(sum, dispersion),
            jump(dispersion) * third / (second * Math.sqrt(dispersion * second)))
        : 0.5;
  }

  /**
   * The factor on each point's contribution. Points that come in clumps make fewer and larger
   * jumps; under-dispersion only shrinks the jumps, so that it never lightens the tail.
   */
  static double jump(double dispersion) {
    return Math.max(dispersion, Math.sqrt(dispersion));
  }
}
