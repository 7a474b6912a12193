package org.coppice.calls;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.coppice.base.Replicates;
import org.coppice.base.Task;
import org.coppice.calls.lattice.Lattice;

/**
 * One round of tests, each species given its partners. A task refits the species that it needs,
 * since their fields are far larger than the trees they come from.
 *
 * @param testable whether each species has enough trees
 * @param partners for each species, the others in its model, ascending
 */
record CallPass(Lattice lattice, CallRadii scales, boolean[] testable, int[][] partners)
    implements Serializable {
  /** A task holds the fields of at most so many species, and so many bytes of them. */
  private static final int MAX_HELD = 64;

  private static final double MAX_BYTES = 150e6;

  /** The work of a task that tests single pairs, in cells: a few seconds. */
  private static final double SINGLES_CELLS = 1e7;

  /** The evidence on a pair. */
  record Finding(int species, int other, Evidence evidence) implements Serializable {}

  /** Which pairs a round tests. */
  @FunctionalInterface
  interface Wanted extends Serializable {
    boolean test(int species, int other);
  }

  /** Tests the wanted pairs that can be tested, and hands over each finding. */
  void run(String name, Wanted wanted, Replicates replicates, Consumer<Finding> findings) {
    int[] species = IntStream.range(0, testable.length).filter(s -> testable[s]).toArray();
    int held =
        (int)
            Math.max(
                1,
                Math.min(
                    MAX_HELD,
                    MAX_BYTES / (4.0 * lattice.size() * (2 + 2 * scales.radii().length))));
    List<int[]> blocks = split(species, held);
    List<Task<CallPass, List<Finding>>> tasks = new ArrayList<>();
    for (int i = 0; i < blocks.size(); i++) {
      for (int[] columns : blocks.subList(i, blocks.size())) {
        int[] rows = blocks.get(i);
        tasks.add(pass -> pass.between(rows, columns, wanted));
      }
    }
    int size = testable.length;
    int[] linked =
        IntStream.range(0, size * size)
            .filter(pair -> pair / size < pair % size && linked(pair / size, pair % size))
            .toArray();
    int singles = (int) Math.max(1, SINGLES_CELLS / lattice.size());
    split(linked, Math.max(1, singles / 4))
        .forEach(pairs -> tasks.add(pass -> pass.leavingOut(pairs)));
    split(Arrays.stream(species).filter(s -> wanted.test(s, s)).toArray(), singles)
        .forEach(some -> tasks.add(pass -> pass.within(some)));
    replicates.forEach(
        name, tasks.size(), k -> tasks.get(k).apply(this), found -> found.forEach(findings));
  }

  /** Parts of nearly equal length, none longer than the limit. */
  private static List<int[]> split(int[] values, int limit) {
    int parts = (values.length + limit - 1) / limit;
    return IntStream.range(0, parts)
        .mapToObj(
            k ->
                Arrays.copyOfRange(
                    values, k * values.length / parts, (k + 1) * values.length / parts))
        .toList();
  }

  private boolean linked(int a, int b) {
    return Arrays.binarySearch(partners[a], b) >= 0 || Arrays.binarySearch(partners[b], a) >= 0;
  }

  /**
   * The pairs in which neither is in the other's model, so that one fit of a species serves them
   * all.
   */
  private List<Finding> between(int[] rows, int[] columns, Wanted wanted) {
    BetweenSpeciesScore test = new BetweenSpeciesScore(lattice, scales);
    Map<Integer, ResidualField> held = new HashMap<>();
    List<Finding> found = new ArrayList<>();
    for (int b : columns) {
      int[] others =
          Arrays.stream(rows).filter(a -> a < b && wanted.test(a, b) && !linked(a, b)).toArray();
      if (others.length == 0) {
        continue;
      }
      ResidualField own = test.residuals(b, partners[b]);
      if (Arrays.binarySearch(rows, b) >= 0) {
        held.put(b, own);
      }
      for (int a : others) {
        found.add(
            new Finding(
                a,
                b,
                test.test(held.computeIfAbsent(a, s -> test.residuals(s, partners[s])), own)));
      }
    }
    return found;
  }

  /** Pairs of partners: each is fitted without the other. */
  private List<Finding> leavingOut(int[] pairs) {
    BetweenSpeciesScore test = new BetweenSpeciesScore(lattice, scales);
    List<Finding> found = new ArrayList<>();
    for (int pair : pairs) {
      int a = pair / testable.length;
      int b = pair % testable.length;
      int[] ofA = Arrays.stream(partners[a]).filter(s -> s != b).toArray();
      int[] ofB = Arrays.stream(partners[b]).filter(s -> s != a).toArray();
      if (ofA.length + ofB.length > 0) {
        found.add(new Finding(a, b, test.testPartners(a, ofA, b, ofB)));
      }
    }
    return found;
  }

  private List<Finding> within(int[] species) {
    WithinSpeciesScore test = new WithinSpeciesScore(lattice, scales);
    return Arrays.stream(species)
        .mapToObj(s -> new Finding(s, s, test.test(s, partners[s])))
        .toList();
  }
}
