package org.coppice.base;

import java.util.SplittableRandom;

/**
 * A sample of points by a hash of their places, which depends on neither their order nor how they
 * are cut into pieces. The report maps the points of the lowest keys.
 */
public final class PlaceSample {
  /** The points that a large table sets aside: safely more than a page maps. */
  public static final int SIZE = 50_000;

  /** The most simulated patterns that a page maps. */
  public static final int PATTERNS = 4;

  private PlaceSample() {}

  public static long key(double x, double y) {
    return new SplittableRandom(
            31 * Double.doubleToLongBits(x) + Long.reverse(Double.doubleToLongBits(y)))
        .nextLong();
  }

  /** Whether a place is among this share of the lowest keys. A share over 1 holds every place. */
  public static boolean holds(double x, double y, double share) {
    return key(x, y) * 0x1p-64 + 0.5 <= share;
  }
}
