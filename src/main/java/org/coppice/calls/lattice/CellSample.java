package org.coppice.calls.lattice;

import java.util.Arrays;

/**
 * A weighted sample of cells that stands for the whole lattice while a species' model is fitted.
 * Half of it is spread evenly, and half lies where the species is crowded.
 *
 * @param cells ascending
 * @param weights each cell's cover over its chance of being taken
 */
public record CellSample(int[] cells, double[] weights) {
  private static final int FEWEST = 2000;
  private static final int FOR_EACH_TREE = 4;

  /** Multiples of these, the inverse powers of the plastic number, fill the plane evenly. */
  private static final double STEP_X = 0.7548776662466927;

  private static final double STEP_Y = 0.5698402909980532;

  public static CellSample of(Lattice lattice, int[] trees, float[] crowding) {
    float[] cover = lattice.cover();
    double area = 0;
    double crowd = 0;
    for (int u = 0; u < cover.length; u++) {
      area += cover[u];
      crowd += cover[u] * crowding[u];
    }
    double half = Math.max(FEWEST, FOR_EACH_TREE * trees.length) / 2.0;
    double even = half / area;
    double crowded = half / crowd;
    int[] cells = new int[(int) Math.min(cover.length, 3 * half + trees.length)];
    double[] weights = new double[cells.length];
    int size = 0;
    int next = 0;
    for (PlotCells panel : lattice.panels()) {
      for (int y = 0; y < panel.ny(); y++) {
        for (int x = 0; x < panel.nx(); x++) {
          int u = panel.first() + y * panel.nx() + x;
          double chance = even + crowded * crowding[u];
          // Cells with trees are always taken, so that every plot with trees has some.
          for (; next < trees.length && trees[next] == u; next++) {
            chance = 1;
          }
          double dither = STEP_X * x + STEP_Y * y;
          if (dither - Math.floor(dither) < chance && cover[u] > 0) {
            if (size == cells.length) {
              cells = Arrays.copyOf(cells, 2 * size);
              weights = Arrays.copyOf(weights, 2 * size);
            }
            cells[size] = u;
            weights[size++] = cover[u] / Math.min(1, chance);
          }
        }
      }
    }
    return new CellSample(Arrays.copyOf(cells, size), Arrays.copyOf(weights, size));
  }
}
