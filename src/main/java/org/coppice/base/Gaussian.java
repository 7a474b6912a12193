package org.coppice.base;

import org.apache.commons.math3.special.Erf;

/** The standard normal law, accurate in the far tails. */
public final class Gaussian {
  private Gaussian() {}

  /** The chance of a value below z. */
  public static double below(double z) {
    return Erf.erfc(-z / Math.sqrt(2)) / 2;
  }

  public static double quantile(double p) {
    return Math.sqrt(2) * Erf.erfInv(2 * p - 1);
  }
}
