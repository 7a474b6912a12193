package org.coppice.simulation.gibbs;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.coppice.gibbs.Potential;
import org.coppice.gibbs.Term;
import org.coppice.space.index.DynamicGrid;

/**
 * Cached statistics for the terms that need no ranking of neighbours. Under a flat potential, each
 * tree keeps its count of neighbours of each species; without saturation, a pair just adds its
 * potential twice.
 */
final class CountedTerms implements TermCache {
  private final PlotModel model;
  private final ChainState stand;
  private final int[] terms;
  private final int speciesCount;
  private final int width;
  private final int[] saturations;
  private final Potential[][][] potentials;
  private final double[] reaches;
  private final double largestMark;
  private final DynamicGrid cells;
  private final DynamicGrid.Found found = new DynamicGrid.Found();

  /** For each tree, term and species. */
  private final int[] counts;

  private final int[] fresh;

  /**
   * For each neighbour last found: its place in {@link #counts}, then the asked point's place in
   * its own row.
   */
  private int[] hits = new int[64];

  private int hitsUsed;
  private double initial;

  CountedTerms(PlotModel model, ChainState stand, int[] terms) {
    this.model = model;
    this.stand = stand;
    this.terms = terms;
    speciesCount = model.speciesCount();
    width = terms.length * speciesCount;
    saturations =
        IntStream.range(0, width)
            .map(i -> model.saturation(terms[i / speciesCount], i % speciesCount))
            .toArray();
    potentials = Arrays.stream(terms).mapToObj(model::potentials).toArray(Potential[][][]::new);
    reaches = IntStream.range(0, speciesCount).mapToDouble(this::reach).toArray();
    largestMark = Arrays.stream(model.largestMarks()).max().orElse(1);
    double typical = Arrays.stream(reaches).max().orElse(0) * model.stretch(0, largestMark);
    cells =
        new DynamicGrid(
            model.bounds(),
            Math.min(
                model.bounds().diagonal(),
                Math.max(
                    0.67 * typical, DynamicGrid.side(model.bounds(), stand.size() / 3.0 + 16))));
    counts = new int[ChainMemory.size(stand.capacity(), width, 1)];
    fresh = new int[width];
    for (int id : stand.ids()) {
      initial += at(NEWCOMER, stand.species[id], stand.x[id], stand.y[id], stand.mark[id]);
      joined(id);
    }
  }

  private double reach(int a) {
    double reach = 0;
    for (int t = 0; t < terms.length; t++) {
      for (int b = 0; b < speciesCount; b++) {
        reach =
            model.weights()[terms[t]][a][b] == 0
                ? reach
                : Math.max(reach, potentials[t][a][b].far());
      }
    }
    return reach;
  }

  @Override
  public double at(int id, int a, double x, double y, double mark) {
    cells.within(x, y, reaches[a] * model.stretch(mark, largestMark), found);
    if (hits.length < 2 * found.size * terms.length) {
      hits = new int[4 * found.size * terms.length];
    }
    int[] ids = found.ids;
    double[] distances = found.squares;
    for (int k = 0; k < found.size; k++) {
      int z = ids[k];
      distances[k] =
          z == id
              ? -1
              : model.model().distance(stand.x[z] - x, stand.y[z] - y, mark, stand.mark[z]);
    }
    int present = id == NEWCOMER ? 0 : 1;
    int used = 0;
    double sum = 0;
    for (int t = 0; t < terms.length; t++) {
      double[] weights = model.weights()[terms[t]][a];
      Potential[] against = potentials[t][a];
      int own = t * speciesCount + a;
      for (int k = 0; k < found.size; k++) {
        int b = stand.species[ids[k]];
        double gap = against[b].gap(distances[k]);
        if (gap == Double.POSITIVE_INFINITY || weights[b] == 0) {
          continue;
        }
        if (saturations[own] == Term.INFINITE) {
          sum += 2 * weights[b] * against[b].atGap(gap);
        } else {
          int other = t * speciesCount + b;
          int theirs = ids[k] * width + own;
          sum +=
              weights[b]
                  * ((fresh[other]++ < saturations[other] ? 1 : 0)
                      + (counts[theirs] - present < saturations[own] ? 1 : 0));
          hits[used++] = theirs;
          hits[used++] = other;
        }
      }
    }
    for (int h = 1; h < used; h += 2) {
      fresh[hits[h]] = 0;
    }
    hitsUsed = used;
    return sum;
  }

  @Override
  public void joined(int id) {
    count(id, 1);
    cells.add(id, stand.x[id], stand.y[id], stand.mark[id]);
  }

  @Override
  public void leaves(int id) {
    count(id, -1);
    cells.remove(id, stand.x[id], stand.y[id]);
  }

  private void count(int id, int change) {
    for (int h = 0; h < hitsUsed; h += 2) {
      counts[hits[h]] += change;
      counts[id * width + hits[h + 1]] += change;
    }
  }

  @Override
  public double initial() {
    return initial;
  }
}
