package org.coppice.simulation.gibbs;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A chain's trees with cached neighbour statistics, which give the interactions at a point in a
 * time that does not grow with the plot. They come in two parts, since the smooth terms between
 * many species cost far more than the rest.
 */
final class InteractionState {
  private final ChainState stand;
  private final int[] plannedCounts;
  private final TermCache[] cheap;
  private final TermCache[] dear;
  private final @Nullable SpeciesGrids bySpecies;

  InteractionState(PlotModel model, ChainState stand) {
    this.stand = stand;
    plannedCounts = IntStream.range(0, model.speciesCount()).map(stand::count).toArray();
    int[] acting = IntStream.range(0, model.weights().length).filter(model::acts).toArray();
    int[] counted = Arrays.stream(acting).filter(t -> !model.ranks(t)).toArray();
    int[] ranked = Arrays.stream(acting).filter(model::ranks).toArray();
    bySpecies = ranked.length == 0 ? null : new SpeciesGrids(model, stand::count);
    Arrays.stream(stand.ids()).forEach(this::index);
    List<TermCache> first = new ArrayList<>();
    List<TermCache> second = new ArrayList<>();
    if (counted.length > 0) {
      first.add(new CountedTerms(model, stand, counted));
    }
    for (int term : ranked) {
      first.add(new RankedTerm(model, term, stand, Objects.requireNonNull(bySpecies), false));
      if (model.speciesCount() > 1) {
        second.add(new RankedTerm(model, term, stand, bySpecies, true));
      }
    }
    cheap = first.toArray(TermCache[]::new);
    dear = second.toArray(TermCache[]::new);
  }

  private void index(int id) {
    if (bySpecies != null) {
      bySpecies.of(stand.species[id]).add(id, stand.x[id], stand.y[id], stand.mark[id]);
    }
  }

  /** The interactions' part of the log density of the stand as it was given. */
  double initial() {
    return Stream.concat(Stream.of(cheap), Stream.of(dear)).mapToDouble(TermCache::initial).sum();
  }

  /** The trees that the smooth terms' searches have looked at. */
  long looks() {
    return (bySpecies == null ? 0 : bySpecies.looks())
        + Stream.concat(Stream.of(cheap), Stream.of(dear)).mapToLong(TermCache::looks).sum();
  }

  /** Whether the counts have moved so far that the grids no longer suit them. */
  boolean outgrown() {
    for (int a = 0; a < plannedCounts.length; a++) {
      if (stand.count(a) > 3 * plannedCounts[a] + 40
          || plannedCounts[a] > 5 * stand.count(a) + 200) {
        return true;
      }
    }
    return false;
  }

  /** As {@link TermCache#at}, for all but the smooth terms between species. */
  double cheapAt(int id, int species, double x, double y, double mark) {
    return sum(cheap, id, species, x, y, mark);
  }

  /** As {@link TermCache#at}, for the smooth terms between species. */
  double dearAt(int id, int species, double x, double y, double mark) {
    return sum(dear, id, species, x, y, mark);
  }

  boolean hasDearPart() {
    return dear.length > 0;
  }

  /** Both parts. */
  double at(int id, int species, double x, double y, double mark) {
    return cheapAt(id, species, x, y, mark) + dearAt(id, species, x, y, mark);
  }

  private static double sum(
      TermCache[] parts, int id, int species, double x, double y, double mark) {
    double sum = 0;
    for (TermCache part : parts) {
      sum += part.at(id, species, x, y, mark);
    }
    return sum;
  }

  /** Adds the newcomer about which both parts were last asked, and gives its number. */
  int add(int species, double x, double y, double mark) {
    int id = stand.add(species, x, y, mark);
    index(id);
    for (TermCache part : cheap) {
      part.joined(id);
    }
    for (TermCache part : dear) {
      part.joined(id);
    }
    return id;
  }

  /** Removes the tree about which both parts were last asked. */
  void remove(int id) {
    for (TermCache part : cheap) {
      part.leaves(id);
    }
    for (TermCache part : dear) {
      part.leaves(id);
    }
    if (bySpecies != null) {
      bySpecies.of(stand.species[id]).remove(id, stand.x[id], stand.y[id]);
    }
    stand.remove(id);
  }
}
