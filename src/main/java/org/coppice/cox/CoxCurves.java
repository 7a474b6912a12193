package org.coppice.cox;

import java.util.Arrays;

/**
 * Empirical pair correlations and L functions for the Cox model's plots, at evenly spaced
 * distances. They come from the totals at the nodes.
 */
public final class CoxCurves {
  /** The number of distances. The last is the range. */
  public static final int DISTANCES = 25;

  /** The functions. */
  public enum Kind {
    L,
    PCF
  }

  private CoxCurves() {}

  public static double distance(DistanceNodes bins, int k) {
    return bins.range() * (k + 1) / DISTANCES;
  }

  /** The estimate. Its edge correction is the window's set covariance, averaged over directions. */
  static double[] observed(Kind kind, ObservedPairs pairs, int i, int j) {
    double[] weights = pairs.observed(i, j);
    double[] exposure = pairs.exposure(i, j);
    if (kind == Kind.PCF) {
      double[] g = smooth(weights, pairs.bins());
      double[] measure = smooth(exposure, pairs.bins());
      Arrays.setAll(g, k -> g[k] / measure[k]);
      return g;
    }
    double[] g = new double[weights.length];
    Arrays.setAll(g, b -> weights[b] / exposure[b]);
    return besag(g, pairs.bins());
  }

  /** Sums under triangles that reach from each distance to the next. */
  private static double[] smooth(double[] atNodes, DistanceNodes bins) {
    double[] sums = new double[DISTANCES + 2];
    for (int b = 0; b < atNodes.length; b++) {
      double place = bins.distance(b) / bins.range() * DISTANCES;
      int below = (int) place;
      sums[below] += (below + 1 - place) * atNodes[b];
      sums[below + 1] += (place - below) * atNodes[b];
    }
    return Arrays.copyOfRange(sums, 1, DISTANCES + 1);
  }

  /** L(r) = √(K(r) / π), with g taken as constant on each ring between two nodes. */
  static double[] besag(double[] g, DistanceNodes bins) {
    double[] values = new double[DISTANCES];
    double squared = 0;
    double reached = 0;
    int b = 0;
    for (int k = 0; k < DISTANCES; k++) {
      while (reached < distance(bins, k) && b < bins.count()) {
        double outer = Math.min(distance(bins, k), bins.distance(b + 1.0));
        squared += (outer * outer - reached * reached) * (g[b] + g[b + 1]) / 2;
        reached = outer;
        b += outer == bins.distance(b + 1.0) ? 1 : 0;
      }
      values[k] = Math.sqrt(squared);
    }
    return values;
  }
}
