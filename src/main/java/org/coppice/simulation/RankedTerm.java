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
  /** The place after a tree's N gaps holds the next, or this until a death needs it. */
  private static final double UNKNOWN = -1;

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
  private final float[][] sights;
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
    sights = new float[count][];
    int length = Workspace.size(stand.capacity(), n + 1, all == null ? 3 : 3 * count);
    // Within species, a tree has one list, so all species can share the arrays.
    double[] shared = new double[all == null ? length : 0];
    float[] sharedSights = new float[all == null ? stand.capacity() : 0];
    for (int a = 0; a < count; a++) {
      for (int b = 0; b < count; b++) {
        weights[a][b] = (a == b) == (all == null) ? model.weights()[term][a][b] : 0;
      }
      double[] own = weights[a];
      partners[a] = IntStream.range(0, count).filter(b -> own[b] != 0).toArray();
      watchers[a] = all == null ? bySpecies.of(a) : all;
      horizons[a] = new Horizons(watchers[a]);
      gaps[a] = all == null || partners[a].length == 0 ? shared : new double[length];
      sights[a] =
          all == null || partners[a].length == 0 ? sharedSights : new float[stand.capacity()];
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
              first(id),
              n);
          gaps[b][first(id) + n] = UNKNOWN;
          initial += weights[a][b] * sum(potentials[a][b], gaps[b], first(id));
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

  private int first(int id) {
    return id * (n + 1);
  }

  /**
   * Notes how far a tree must watch a species to keep its list right. Births and deaths never make
   * that further; only finding a successor does.
   */
  private void watch(int id, int species) {
    Potential potential = potentials[species][stand.species[id]];
    double distance = potential.peak() + lastKnown(gaps[species], id);
    float sight =
        Math.nextUp(
            (float)
                ((distance < potential.far() ? distance : potential.far())
                    * model.stretch(stand.mark[id], bySpecies.largestMark(species))));
    sights[species][id] = sight;
    horizons[species].raise(stand.x[id], stand.y[id], sight);
  }

  private double lastKnown(double[] lists, int id) {
    return Math.max(lists[first(id) + n - 1], lists[first(id) + n]);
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
                  : sum(potentials[a][b], gaps[b], first(id)));
    }
    horizons[a].search(x, y, this);
    for (int k = 0; k < touchedCount; k++) {
      int z = touched[k];
      double weakest = gaps[a][first(z) + n - 1];
      if (touchedGaps[k] <= weakest) {
        Potential potential = potentials[a][stand.species[z]];
        // A tree is already among its neighbour's N strongest, so removing it lets the (N+1)th in.
        double displaced = id == NEWCOMER ? weakest : successor(z, a, potential);
        total +=
            weights[a][stand.species[z]]
                * (potential.atGap(touchedGaps[k]) - potential.atGap(displaced));
      }
    }
    return total;
  }

  private double successor(int id, int species, Potential potential) {
    double[] lists = gaps[species];
    int place = first(id) + n;
    if (lists[place - 1] == Double.POSITIVE_INFINITY) {
      return Double.POSITIVE_INFINITY;
    }
    if (lists[place] == UNKNOWN) {
      bySpecies.strongest(
          species,
          potential,
          id,
          stand.x[id],
          stand.y[id],
          stand.mark[id],
          lists[place - 1],
          lists,
          place,
          1);
      watch(id, species);
    }
    return lists[place];
  }

  /** Collects the trees of a cell in whose lists the asked point is, or would be. */
  @Override
  public double visit(int cell) {
    int a = askedSpecies;
    double[] bucket = watchers[a].buckets[cell];
    int end = watchers[a].used[cell];
    float[] sees = sights[a];
    float most = 0;
    for (int at = 0; at < end; at += Cells.STRIDE) {
      int z = (int) bucket[at + 3];
      double dx = bucket[at] - askedX;
      double dy = bucket[at + 1] - askedY;
      most = Math.max(most, sees[z]);
      if (dx * dx + dy * dy < (double) sees[z] * sees[z] && z != askedId) {
        double gap =
            potentials[a][stand.species[z]].gap(metric.distance(dx, dy, askedMark, bucket[at + 2]));
        if (gap <= lastKnown(gaps[a], z) && gap < Double.POSITIVE_INFINITY) {
          touch(z, gap);
        }
      }
    }
    return most;
  }

  private void touch(int id, double gap) {
    if (touchedCount == touched.length) {
      touched = Arrays.copyOf(touched, 2 * touchedCount);
      touchedGaps = Arrays.copyOf(touchedGaps, 2 * touchedCount);
    }
    touched[touchedCount] = id;
    touchedGaps[touchedCount++] = gap;
  }

  @Override
  public void joined(int id) {
    int a = stand.species[id];
    for (int k = 0; k < touchedCount; k++) {
      SpeciesCells.insert(touchedGaps[k], gaps[a], first(touched[k]), first(touched[k]) + n);
    }
    for (int b : partners[a]) {
      System.arraycopy(fresh, b * n, gaps[b], first(id), n);
      gaps[b][first(id) + n] = UNKNOWN;
      watch(id, b);
    }
  }

  @Override
  public void leaves(int id) {
    int a = stand.species[id];
    double[] lists = gaps[a];
    for (int k = 0; k < touchedCount; k++) {
      int last = first(touched[k]) + n;
      // It is unknown only if the list is not full.
      lists[last] = lists[last] == UNKNOWN ? Double.POSITIVE_INFINITY : lists[last];
      for (int at = first(touched[k]); at < last; at++) {
        lists[at] = lists[at] >= touchedGaps[k] ? lists[at + 1] : lists[at];
      }
      lists[last] = UNKNOWN;
    }
    // The number may go to a tree that watches other species.
    for (int b : partners[a]) {
      sights[b][id] = 0;
    }
  }

  @Override
  public double initial() {
    return initial;
  }
}
