package org.coppice.simulation.gibbs;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.coppice.gibbs.Model;
import org.coppice.gibbs.Potential;
import org.coppice.space.index.AnnulusIndex;
import org.coppice.space.index.DynamicGrid;

/**
 * Cached statistics for a saturated term with a smooth potential, within species or between them.
 * Each tree keeps the gaps of its N strongest neighbours of each species. A point's statistic is
 * then its own N potentials, plus what it adds to each tree among whose N strongest it is (Flint et
 * al. 2022, supplement, section 1).
 */
final class RankedTerm implements TermCache {
  /** The place after a tree's N gaps holds the next, or this until a death needs it. */
  private static final double UNKNOWN = -1;

  private static final int MIN_SEARCHES = 100;

  private final PlotModel model;
  private final Model metric;
  private final ChainState stand;
  private final SpeciesGrids bySpecies;
  private final Potential[][] potentials;
  private final double[][] weights;
  private final int n;

  /** For each species, those with which its coefficient is not 0. */
  private final int[][] partners;

  /** For each species, the least gaps to it from each tree. */
  private final double[][] gaps;

  private double initial;

  /**
   * The trees whose lists one species can change. A chain takes the species in turn, so these are
   * gathered anew for each turn, and again when they have grown stale.
   */
  private final AnnulusIndex watchers;

  private int watched = -1;
  private int freshFor;

  // The own lists of the point that was last asked about, and the trees to which it matters.
  private final DynamicGrid.Found seeing = new DynamicGrid.Found();
  private final double[] fresh;
  private int[] touched = new int[64];
  private double[] touchedGaps = new double[64];
  private int touchedCount;

  /** The term's part between species, or its part within them. */
  RankedTerm(PlotModel model, int term, ChainState stand, SpeciesGrids bySpecies, boolean between) {
    this.model = model;
    this.stand = stand;
    this.bySpecies = bySpecies;
    metric = model.model();
    potentials = model.potentials(term);
    n = model.saturation(term, 0);
    int count = model.speciesCount();
    weights = new double[count][count];
    partners = new int[count][];
    watchers = new AnnulusIndex(model.bounds(), stand.capacity());
    gaps = new double[count][];
    int length = ChainMemory.size(stand.capacity(), n + 1, between ? 2 * count : 2);
    // Within species, a tree has one list, so all species can share the arrays.
    double[] shared = new double[between ? 0 : length];
    for (int a = 0; a < count; a++) {
      for (int b = 0; b < count; b++) {
        weights[a][b] = (a != b) == between ? model.weights()[term][a][b] : 0;
      }
      double[] own = weights[a];
      partners[a] = IntStream.range(0, count).filter(b -> own[b] != 0).toArray();
      gaps[a] = between && partners[a].length > 0 ? new double[length] : shared;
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

  /** Makes the watchers those of a species. */
  private void turnTo(int a) {
    watched = a;
    int trees = Arrays.stream(partners[a]).map(stand::count).sum();
    freshFor = MIN_SEARCHES + 2 * stand.count(a) + trees / 4;
    watchers.clear(trees);
    for (int b : partners[a]) {
      for (int k = 0; k < stand.count(b); k++) {
        watch(stand.member(b, k));
      }
    }
  }

  private void watch(int id) {
    watchers.add(id, stand.x[id], stand.y[id], inner(id), outer(id));
  }

  /**
   * How far a tree must watch to keep its list right. Births and deaths never make that further;
   * only finding a successor does.
   */
  private double outer(int id) {
    Potential potential = potentials[watched][stand.species[id]];
    double distance = potential.peak() + lastKnown(gaps[watched], id);
    return (distance < potential.far() ? distance : potential.far())
        * model.stretch(stand.mark[id], bySpecies.largestMark(watched));
  }

  /** How near it need not watch, and a little less against rounding. */
  private double inner(int id) {
    double distance =
        potentials[watched][stand.species[id]].peak() * (1 - 1e-12) - lastKnown(gaps[watched], id);
    return distance > 0 && !metric.marked() ? distance : 0;
  }

  private double lastKnown(double[] lists, int id) {
    double next = lists[first(id) + n];
    return next == UNKNOWN ? lists[first(id) + n - 1] : next;
  }

  @Override
  public double at(int id, int a, double x, double y, double mark) {
    touchedCount = 0;
    if (partners[a].length == 0) {
      return 0;
    }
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
    findTouched(id, a, x, y, mark);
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
      watchers.widen(id, inner(id), outer(id));
    }
    return lists[place];
  }

  /** Collects the trees in whose lists the point is, or would be. */
  private void findTouched(int id, int a, double x, double y, double mark) {
    if (a != watched || --freshFor < 0) {
      turnTo(a);
    }
    watchers.seeing(x, y, seeing);
    if (seeing.size > touched.length) {
      touched = new int[2 * seeing.size];
      touchedGaps = new double[touched.length];
    }
    for (int k = 0; k < seeing.size; k++) {
      int z = seeing.ids[k];
      double gap =
          potentials[a][stand.species[z]].gap(
              metric.scaled(Math.sqrt(seeing.squares[k]), mark, stand.mark[z]));
      if (gap <= lastKnown(gaps[a], z) && gap < Double.POSITIVE_INFINITY && z != id) {
        touched[touchedCount] = z;
        touchedGaps[touchedCount++] = gap;
      }
    }
  }

  @Override
  public void joined(int id) {
    int a = stand.species[id];
    for (int k = 0; k < touchedCount; k++) {
      SpeciesGrids.insert(touchedGaps[k], gaps[a], first(touched[k]), first(touched[k]) + n);
    }
    for (int b : partners[a]) {
      System.arraycopy(fresh, b * n, gaps[b], first(id), n);
      gaps[b][first(id) + n] = UNKNOWN;
    }
    if (watches(a)) {
      watch(id);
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
    if (watches(a)) {
      watchers.remove(id);
    }
  }

  private boolean watches(int species) {
    return watched >= 0 && weights[watched][species] != 0;
  }

  @Override
  public long looks() {
    return watchers.looks();
  }

  @Override
  public double initial() {
    return initial;
  }
}
