package org.coppice.summary;

import org.coppice.space.Community;
import org.coppice.space.Plot;

/**
 * The estimators of Ripley's K and of the pair correlation, with an Epanechnikov kernel and divisor
 * r (Illian, Penttinen, Stoyan and Stoyan 2008, section 4.3), and their inhomogeneous forms
 * (Baddeley, Møller and Waagepetersen 2000). Plots are pooled as a ratio of sums.
 */
public final class KFunctionSums implements CurveSums {
  private static final long serialVersionUID = 1L;
  private final Distances r;
  private final Correction correction;
  private final double halfWidth;
  private final boolean homogeneous;
  private final int speciesCount;

  /** Sums that hold from their distance on. */
  private final SparseRows steps;

  /** Sums that hold at their distance alone. */
  private final SparseRows direct;

  /** For each plot and species, the trees that count at exactly the first so many distances. */
  private final SparseRows centres;

  /** K if {@code halfWidth} is 0, and otherwise the pair correlation. */
  KFunctionSums(
      Distances r,
      Correction correction,
      double halfWidth,
      boolean homogeneous,
      int speciesCount,
      int plots) {
    this.r = r;
    this.correction = correction;
    this.halfWidth = halfWidth;
    this.homogeneous = homogeneous;
    this.speciesCount = speciesCount;
    steps = new SparseRows(speciesCount, speciesCount * r.size());
    direct = new SparseRows(speciesCount, speciesCount * r.size());
    centres = new SparseRows(plots * speciesCount, r.size() + 1);
  }

  @Override
  public void add(Neighbours tree) {
    int end = correction == Correction.BORDER ? r.upTo(tree.edge() - halfWidth) : r.size();
    centres.row(tree.plot() * speciesCount + tree.species())[end] += tree.sparseness();
    boolean stepwise = halfWidth == 0 && end == r.size();
    double[] sums = (stepwise ? steps : direct).row(tree.species());
    for (int n = 0; n < tree.count(); n++) {
      double distance = halfWidth == 0 ? 0 : Math.sqrt(tree.squared(n));
      int first = halfWidth == 0 ? r.bin(tree.squared(n)) : r.upTo(distance - halfWidth);
      if (first >= end) {
        continue;
      }
      int base = tree.species(n) * r.size();
      double weight = tree.weight(correction, n) * tree.sparseness() * tree.sparseness(n);
      if (halfWidth == 0) {
        for (int k = first; k < (stepwise ? first + 1 : end); k++) {
          sums[base + k] += weight;
        }
      } else {
        for (int k = first; k < end && r.at(k) < distance + halfWidth; k++) {
          double t = (r.at(k) - distance) / halfWidth;
          sums[base + k] += weight * 0.75 / halfWidth * Math.max(Double.MIN_NORMAL, 1 - t * t);
        }
      }
    }
  }

  @Override
  public void merge(CurveSums later) {
    KFunctionSums other = (KFunctionSums) later;
    steps.merge(other.steps);
    direct.merge(other.direct);
    centres.merge(other.centres);
  }

  @Override
  public double[] curve(Community community, int species, int other) {
    double[] divisors = divisors(community, species, other);
    double[] curve = new double[r.size()];
    double below = 0;
    for (int k = 0; k < curve.length; k++) {
      below += steps.get(species, other * r.size() + k);
      double sum = below + direct.get(species, other * r.size() + k);
      double divisor = divisors[k] * (halfWidth == 0 ? 1 : 2 * Math.PI * r.at(k));
      curve[k] = Double.isInfinite(divisor) ? divisor : divisor > 0 ? sum / divisor : Double.NaN;
    }
    return curve;
  }

  private double[] divisors(Community community, int species, int other) {
    double[] divisors = new double[r.size()];
    for (int p = 0; p < community.plots().size(); p++) {
      Plot plot = community.plots().get(p);
      if (plot.counts()[species] == 0 || plot.counts()[other] == 0) {
        continue;
      }
      double whole = homogeneous ? pairsPerArea(plot, species, other) : plot.window().area();
      double around = homogeneous ? plot.counts()[other] / plot.window().area() : 1;
      double counted = 0;
      for (int k = r.size() - 1; k >= 0; k--) {
        counted += centres.get(p * speciesCount + species, k + 1);
        divisors[k] += correction == Correction.BORDER ? counted * around : whole;
      }
    }
    return divisors;
  }

  /**
   * The ordered pairs of distinct trees over the area: what a weighted count is divided by to give
   * K.
   */
  public static double pairsPerArea(Plot plot, int species, int other) {
    return plot.counts()[species]
        * (plot.counts()[other] - (species == other ? 1.0 : 0))
        / plot.window().area();
  }
}
