package org.coppice.simulation;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.coppice.gibbs.Model;
import org.coppice.gibbs.Potential;
import org.jspecify.annotations.Nullable;

/**
 * A saturated term with a smooth potential, within species or between them. Each tree keeps the
 * gaps of its N strongest neighbours of each species. A point's statistic is then its own N
 * potentials, plus what it adds to each tree among whose N strongest it is (Flint et al. 2022,
 * supplement, section 1).
 */
final class RankedTerm implements Influence, Horizons.Visitor {
  private final PlotModel model;
  private final Model metric;
  private final Stand stand;
  private final SpeciesCells bySpecies;
  private final Potential[][] potentials;
  private final double[][] weights;
  private final int n;

  /** For each species, those with which its coefficient is not 0. */
  private final int[][] partners;

  /**
   * For each species: where the trees that watch it are, how far they see, and the n least gaps
   * from each.
   */
  private final Cells[] watchers;

  private final Horizons[] horizons;
  private final double[][] gaps;
  private double initial;

  // The point that was last asked about, its own lists, and the trees to which it matters.
  private int askedId;
  private int askedSpecies;
  private double askedX;
  private double askedY;
  private double askedMark;
  private final double[] fresh;
  private int[] touched = new int[64];
  private double[] touchedGaps = new double[64];
  private double[] successors = new double[64];
  private int touchedCount;

  /**
   * The term's part between species, given the cells of all trees, or else its part within species.
   */
  RankedTerm(PlotModel model, int term, Stand stand, SpeciesCells bySpecies, @Nullable Cells all) {
    this.model = model;
    this.stand = stand;
    this.bySpecies = bySpecies;
    metric = model.model();
    potentials = model.potentials(term);
    n = model.saturation(term, 0);
    int count = model.speciesCount();
    weights = new double[count][count];
    partners = new int[count][];
    watchers = new Cells[count];
    horizons = new Horizons[count];
    gaps = new double[count][];
    int length = Workspace.size(stand.capacity(), n, all == null ? 2 : 2 * count);
    double[] shared = new double[all == null ? length : 0];
    for (int a = 0; a < count; a++) {
      for (int b = 0; b < count; b++) {
        weights[a][b] = (a == b) == (all == null) ? model.weights()[term][a][b] : 0;
      }
      double[] own = weights[a];
      partners[a] = IntStream.range(0, count).filter(b -> own[b] != 0).toArray();
      watchers[a] = all == null ? bySpecies.of(a) : all;
      horizons[a] = new Horizons(watchers[a]);
      gaps[a] = all == null || partners[a].length == 0 ? shared : new double[length];
    }
    fresh = new double[count * n];
    int[] ids = stand.ids();
    for (int b = 0; b < count; b++) {
      for (int id : ids) {
        int a = stand.species[id];
        if (weights[a][b] != 0) {
          bySpecies.strongest(
              b,
              potentials[a][b],
              id,
              stand.x[id],
              stand.y[id],
              stand.mark[id],
              -1,
              gaps[b],
              id * n,
              n);
          initial += weights[a][b] * sum(potentials[a][b], gaps[b], id * n);
          watch(id, b);
        }
      }
    }
  }

  private double sum(Potential potential, double[] list, int from) {
    double sum = 0;
    for (int k = from; k < from + n; k++) {
      sum += potential.atGap(list[k]);
    }
    return sum;
  }

  private void watch(int id, int species) {
    horizons[species].raise(
        stand.x[id],
        stand.y[id],
        horizon(
            potentials[species][stand.species[id]],
            gaps[species][id * n + n - 1],
            stand.mark[id],
            species));
  }

  private double horizon(Potential potential, double weakest, double mark, int species) {
    double distance = potential.peak() + weakest;
    return (distance < potential.far() ? distance : potential.far())
        * model.stretch(mark, bySpecies.largestMark(species));
  }

  @Override
  public double at(int id, int a, double x, double y, double mark) {
    touchedCount = 0;
    if (partners[a].length == 0) {
      return 0;
    }
    askedId = id;
    askedSpecies = a;
    askedX = x;
    askedY = y;
    askedMark = mark;
    double total = 0;
    for (int b : partners[a]) {
      if (id == NEWCOMER) {
        bySpecies.strongest(b, potentials[a][b], id, x, y, mark, -1, fresh, b * n, n);
      }
      total +=
          weights[a][b]
              * (id == NEWCOMER
                  ? sum(potentials[a][b], fresh, b * n)
                  : sum(potentials[a][b], gaps[b], id * n));
    }
    horizons[a].search(x, y, this);
    for (int k = 0; k < touchedCount; k++) {
      int z = touched[k];
      Potential potential = potentials[a][stand.species[z]];
      double displaced = gaps[a][z * n + n - 1];
      // A tree is already among its neighbour's N strongest, so removing it lets the (N+1)th in.
      if (id != NEWCOMER) {
        successors[k] = displaced;
        if (displaced < Double.POSITIVE_INFINITY) {
          bySpecies.strongest(
              a, potential, z, stand.x[z], stand.y[z], stand.mark[z], displaced, successors, k, 1);
        }
        displaced = successors[k];
      }
      total +=
          weights[a][stand.species[z]]
              * (potential.atGap(touchedGaps[k]) - potential.atGap(displaced));
    }
    return total;
  }

  /** Collects the trees of a cell among whose N strongest the asked point is. */
  @Override
  public double visit(int cell) {
    int a = askedSpecies;
    double[] bucket = watchers[a].buckets[cell];
    int end = watchers[a].used[cell];
    double[] lists = gaps[a];
    double most = -1;
    for (int at = 0; at < end; at += Cells.STRIDE) {
      int z = (int) bucket[at + 3];
      int b = stand.species[z];
      if (weights[a][b] == 0) {
        continue;
      }
      Potential potential = potentials[a][b];
      double weakest = lists[z * n + n - 1];
      double horizon = horizon(potential, weakest, bucket[at + 2], a);
      most = horizon > most ? horizon : most;
      double gap =
          potential.gap(
              metric.distance(
                  bucket[at] - askedX, bucket[at + 1] - askedY, askedMark, bucket[at + 2]));
      if (gap <= weakest && gap < Double.POSITIVE_INFINITY && z != askedId) {
        touch(z, gap);
      }
    }
    return most;
  }

  private void touch(int id, double gap) {
    if (touchedCount == touched.length) {
      touched = Arrays.copyOf(touched, 2 * touchedCount);
      touchedGaps = Arrays.copyOf(touchedGaps, 2 * touchedCount);
      successors = new double[2 * touchedCount];
    }
    touched[touchedCount] = id;
    touchedGaps[touchedCount++] = gap;
  }

  @Override
  public void joined(int id) {
    int a = stand.species[id];
    for (int k = 0; k < touchedCount; k++) {
      SpeciesCells.insert(touchedGaps[k], gaps[a], touched[k] * n, touched[k] * n + n - 1);
    }
    for (int b : partners[a]) {
      System.arraycopy(fresh, b * n, gaps[b], id * n, n);
      watch(id, b);
    }
  }

  @Override
  public void leaves(int id) {
    int a = stand.species[id];
    double[] lists = gaps[a];
    for (int k = 0; k < touchedCount; k++) {
      int last = touched[k] * n + n - 1;
      for (int at = touched[k] * n; at < last; at++) {
        lists[at] = lists[at] >= touchedGaps[k] ? lists[at + 1] : lists[at];
      }
      lists[last] = successors[k];
      watch(touched[k], a);
    }
  }

  @Override
  public double initial() {
    return initial;
  }
}
