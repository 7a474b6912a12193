package org.coppice.calls;

import java.io.Serializable;
import java.util.Arrays;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/**
 * Trees of one species, in the order of their cells.
 *
 * @param x in cells from the left edge of the tree's panel
 * @param y in cells from its lower edge
 * @param weights what each tree counts for in a disc
 */
record Stems(int[] cells, double[] x, double[] y, float[] weights) implements Serializable {
  /** Trees that each count once. */
  Stems(int[] cells, double[] x, double[] y) {
    this(cells, x, y, new float[cells.length]);
    Arrays.fill(weights, 1);
  }

  Stems unweighted() {
    return new Stems(cells, x, y);
  }

  Stems weighted(float[] others) {
    return new Stems(cells, x, y, others);
  }

  int size() {
    return cells.length;
  }

  /** The first tree of a panel. */
  int from(Panel panel) {
    return Lattice.rank(cells, panel.first());
  }

  /** One past the last tree of a panel. */
  int to(Panel panel) {
    return Lattice.rank(cells, panel.end());
  }

  int count(Panel panel) {
    return to(panel) - from(panel);
  }

  Stems filter(IntPredicate keep) {
    return select(IntStream.range(0, size()).filter(keep).toArray());
  }

  /** The same trees by ascending cell. Those of one cell keep their order. */
  Stems sorted() {
    return select(
        IntStream.range(0, size())
            .mapToLong(i -> (long) cells[i] << 32 | i)
            .sorted()
            .mapToInt(key -> (int) key)
            .toArray());
  }

  private Stems select(int[] indexes) {
    Stems chosen =
        new Stems(new int[indexes.length], new double[indexes.length], new double[indexes.length]);
    for (int i = 0; i < indexes.length; i++) {
      chosen.cells[i] = cells[indexes[i]];
      chosen.x[i] = x[indexes[i]];
      chosen.y[i] = y[indexes[i]];
      chosen.weights[i] = weights[indexes[i]];
    }
    return chosen;
  }
}
