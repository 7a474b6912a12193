package org.coppice.summary;

import java.util.Arrays;
import org.coppice.space.Community;

/**
 * The Kaplan-Meier estimator of G (Baddeley and Gill 1997), without binning. It keeps a number for
 * each tree and species whose nearest tree, or else the edge, is within the last distance.
 */
final class CensoredNearest implements CurveSums {
  private static final long serialVersionUID = 1L;

  /** A neighbour exactly as far away as the edge was seen, whatever rounding says. */
  private static final double TIE = 1e-10;

  private final Distances r;
  private final int speciesCount;

  /**
   * For each ordered pair, the distances at which a neighbour was seen, or with a minus at which
   * the edge came first.
   */
  private final double[][] times;

  private final int[] sizes;

  CensoredNearest(Distances r, int speciesCount) {
    this.r = r;
    this.speciesCount = speciesCount;
    times = new double[speciesCount * speciesCount][];
    Arrays.fill(times, new double[0]);
    sizes = new int[times.length];
  }

  @Override
  public void add(Neighbours tree) {
    double[] nearest = new double[speciesCount];
    Arrays.fill(nearest, Double.POSITIVE_INFINITY);
    for (int n = 0; n < tree.count(); n++) {
      nearest[tree.species(n)] = Math.min(nearest[tree.species(n)], tree.squared(n));
    }
    double edge = tree.edge() + TIE * r.last();
    for (int other = 0; other < speciesCount; other++) {
      double distance = Math.sqrt(nearest[other]);
      if (Math.min(distance, edge) <= r.last()) {
        keep(tree.species() * speciesCount + other, distance <= edge ? distance : -edge);
      }
    }
  }

  private void keep(int pair, double time) {
    if (sizes[pair] == times[pair].length) {
      times[pair] = Arrays.copyOf(times[pair], sizes[pair] * 3 / 2 + 4);
    }
    times[pair][sizes[pair]++] = time;
  }

  @Override
  public void merge(CurveSums later) {
    CensoredNearest other = (CensoredNearest) later;
    for (int pair = 0; pair < sizes.length; pair++) {
      for (int n = 0; n < other.sizes[pair]; n++) {
        keep(pair, other.times[pair][n]);
      }
    }
  }

  @Override
  public double[] curve(Community community, int species, int other) {
    int pair = species * speciesCount + other;
    double[] seen =
        Arrays.stream(times[pair], 0, sizes[pair]).filter(time -> time >= 0).sorted().toArray();
    double[] censored =
        Arrays.stream(times[pair], 0, sizes[pair])
            .filter(time -> time < 0)
            .map(time -> -time)
            .sorted()
            .toArray();
    double[] curve = new double[r.size()];
    double survival = 1;
    int events = 0;
    int gone = 0;
    for (int k = 0; k < curve.length; k++) {
      for (; events < seen.length && seen[events] <= r.at(k); events++) {
        while (gone < censored.length && censored[gone] < seen[events]) {
          gone++;
        }
        survival *= 1 - 1.0 / (community.trees(species) - events - gone);
      }
      curve[k] = 1 - survival;
    }
    return curve;
  }
}
