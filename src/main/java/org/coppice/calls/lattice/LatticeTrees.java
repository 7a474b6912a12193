package org.coppice.calls.lattice;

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
public record LatticeTrees(int[] cells, double[] x, double[] y, float[] weights)
    implements Serializable {
  /** Trees that each count once. */
  public LatticeTrees(int[] cells, double[] x, double[] y) {
    this(cells, x, y, new float[cells.length]);
    Arrays.fill(weights, 1);
  }

  public LatticeTrees unweighted() {
    return new LatticeTrees(cells, x, y);
  }

  public LatticeTrees weighted(float[] others) {
    return new LatticeTrees(cells, x, y, others);
  }

  public int size() {
    return cells.length;
  }

  /** The first tree of a panel. */
  public int from(PlotCells panel) {
    return Lattice.rank(cells, panel.first());
  }

  /** One past the last tree of a panel. */
  public int to(PlotCells panel) {
    return Lattice.rank(cells, panel.end());
  }

  public int count(PlotCells panel) {
    return to(panel) - from(panel);
  }

  public LatticeTrees filter(IntPredicate keep) {
    return select(IntStream.range(0, size()).filter(keep).toArray());
  }

  /** The same trees by ascending cell. Those of one cell keep their order. */
  public LatticeTrees sorted() {
    return select(
        IntStream.range(0, size())
            .mapToLong(i -> (long) cells[i] << 32 | i)
            .sorted()
            .mapToInt(key -> (int) key)
            .toArray());
  }

  private LatticeTrees select(int[] indexes) {
    LatticeTrees chosen =
        new LatticeTrees(
            new int[indexes.length], new double[indexes.length], new double[indexes.length]);
    for (int i = 0; i < indexes.length; i++) {
      chosen.cells[i] = cells[indexes[i]];
      chosen.x[i] = x[indexes[i]];
      chosen.y[i] = y[indexes[i]];
      chosen.weights[i] = weights[indexes[i]];
    }
    return chosen;
  }
}
