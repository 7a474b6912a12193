package org.coppice.simulation.gibbs;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.coppice.space.Points;

/**
 * The state of a Markov chain: its trees at one moment. A tree keeps its number while it lives; the
 * number is then used again.
 */
final class ChainState {
  final double[] x;
  final double[] y;
  final double[] mark;
  final int[] species;

  /** The sweep in which each tree came to its place. */
  final int[] arrived;

  private final int[][] members;
  private final int[] counts;
  private final int[] place;
  private final int[] free;
  private int spare;

  /** An empty stand, which numbers its first trees from 0. */
  ChainState(int speciesCount, int capacity) {
    x = new double[capacity];
    y = new double[capacity];
    mark = new double[capacity];
    species = new int[capacity];
    arrived = new int[capacity];
    place = new int[capacity];
    members = new int[speciesCount][16];
    counts = new int[speciesCount];
    free = IntStream.range(0, capacity).map(i -> capacity - 1 - i).toArray();
    spare = capacity;
  }

  /** These trees, with room for as many again as a chain is soon likely to need. */
  static ChainState of(int speciesCount, Points trees) {
    ChainState stand = new ChainState(speciesCount, trees.size() + trees.size() / 2 + 64);
    for (int i = 0; i < trees.size(); i++) {
      stand.add(trees.species()[i], trees.x()[i], trees.y()[i], trees.mark()[i]);
    }
    return stand;
  }

  /** The same trees, numbered afresh and with new room. */
  ChainState renewed() {
    ChainState stand = of(counts.length, points());
    int[] ids = ids();
    for (int i = 0; i < ids.length; i++) {
      stand.arrived[i] = arrived[ids[i]];
    }
    return stand;
  }

  int capacity() {
    return x.length;
  }

  int size() {
    return x.length - spare;
  }

  int count(int ofSpecies) {
    return counts[ofSpecies];
  }

  int member(int ofSpecies, int index) {
    return members[ofSpecies][index];
  }

  /** The numbers of all trees, by species. */
  int[] ids() {
    return IntStream.range(0, counts.length)
        .flatMap(a -> Arrays.stream(members[a], 0, counts[a]))
        .toArray();
  }

  Points points() {
    return new Points(x, y, species, mark).select(ids());
  }

  int add(int a, double px, double py, double itsMark) {
    int id = free[--spare];
    x[id] = px;
    y[id] = py;
    mark[id] = itsMark;
    species[id] = a;
    if (counts[a] == members[a].length) {
      members[a] = Arrays.copyOf(members[a], 2 * counts[a]);
    }
    place[id] = counts[a];
    members[a][counts[a]++] = id;
    return id;
  }

  void remove(int id) {
    int a = species[id];
    int last = members[a][--counts[a]];
    members[a][place[id]] = last;
    place[last] = place[id];
    free[spare++] = id;
  }
}
