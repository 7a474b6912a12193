package org.coppice.summary;

import java.util.Arrays;
import org.coppice.space.Community;

/**
 * The estimator of the nearest-neighbour function G, raw or with the border correction. It is the
 * inhomogeneous estimator of Cronie and van Lieshout (2016), in which a neighbour counts with the
 * chance that it survives thinning to its species' least intensity. With constant intensities that
 * chance is 1, which gives the usual G.
 */
final class NearestSums implements CurveSums {
  private static final long serialVersionUID = 1L;
  private final Distances r;
  private final boolean border;
  private final boolean homogeneous;
  private final double[] least;
  private final SparseRows reached;
  private final SparseRows centres;

  /** {@code least} is each species' least intensity, or 1 for homogeneous estimates. */
  NearestSums(Distances r, boolean border, boolean homogeneous, double[] least, int plots) {
    this.r = r;
    this.border = border;
    this.homogeneous = homogeneous;
    this.least = least;
    reached = new SparseRows(least.length, least.length * r.size());
    centres = new SparseRows(plots * least.length, r.size());
  }

  @Override
  public void add(Neighbours tree) {
    int end = border ? r.upTo(tree.edge()) : r.size();
    double[] counted = centres.row(tree.plot() * least.length + tree.species());
    for (int k = 0; k < end; k++) {
      counted[k] += tree.sparseness();
    }
    // For each species met, the chance that all its trees in each ring are thinned away.
    double[][] lost = new double[least.length][];
    for (int n = 0; n < tree.count(); n++) {
      int ring = r.bin(tree.squared(n));
      int other = tree.species(n);
      if (ring < end) {
        if (lost[other] == null) {
          lost[other] = new double[end];
          Arrays.fill(lost[other], 1);
        }
        lost[other][ring] *= 1 - least[other] * tree.sparseness(n);
      }
    }
    double[] sums = reached.row(tree.species());
    for (int other = 0; other < lost.length; other++) {
      double none = 1;
      for (int k = 0; lost[other] != null && k < end; k++) {
        none *= lost[other][k];
        sums[other * r.size() + k] += (1 - none) * tree.sparseness();
      }
    }
  }

  @Override
  public void merge(CurveSums later) {
    NearestSums other = (NearestSums) later;
    reached.merge(other.reached);
    centres.merge(other.centres);
  }

  @Override
  public double[] curve(Community community, int species, int other) {
    double[] counted = new double[r.size()];
    for (int p = 0; p < community.plots().size(); p++) {
      // A plot without the other species cannot be thinned to its least intensity.
      boolean counts = homogeneous || community.plots().get(p).counts()[other] > 0;
      for (int k = 0; counts && k < counted.length; k++) {
        counted[k] += centres.get(p * least.length + species, k);
      }
    }
    double[] curve = new double[r.size()];
    Arrays.setAll(
        curve,
        k ->
            least[species] > 0 && least[other] > 0
                ? reached.get(species, other * r.size() + k) / counted[k]
                : Double.POSITIVE_INFINITY);
    return curve;
  }
}
