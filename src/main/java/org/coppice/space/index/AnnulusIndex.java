package org.coppice.space.index;

import java.util.Arrays;
import org.coppice.space.Box;

/**
 * A dynamic spatial index of annuli around trees, for finding those that contain a point. Each
 * cell, and each square of 2, 4, 8... cells, keeps the largest outer radius of its trees. So a
 * search looks only where it must, even if some annuli elsewhere are very wide.
 */
public final class AnnulusIndex {
  private static final double TREES_PER_CELL = 16;

  /** A tree's places in its bucket: x, y, the squares of the two radii, and its number. */
  private static final int STRIDE = 5;

  private static final double NOBODY = -1;

  private final Box box;
  private final int[] cellOf;
  private final int[] placeOf;
  private DynamicGrid grid;

  /** For each level and square, the largest squared outer radius. */
  private double[][] horizons = {};

  private long looks;

  /** For trees in this box, with numbers below the capacity. {@link #clear} must come first. */
  public AnnulusIndex(Box box, int capacity) {
    this.box = box;
    cellOf = new int[capacity];
    placeOf = new int[capacity];
    grid = new DynamicGrid(box, DynamicGrid.side(box, 1));
  }

  /** Forgets all trees, and makes cells that suit so many. The buckets are used again. */
  public void clear(int trees) {
    grid = new DynamicGrid(box, DynamicGrid.side(box, trees / TREES_PER_CELL), grid.buckets);
    horizons = new double[33 - Integer.numberOfLeadingZeros(Math.max(grid.nx, grid.ny) - 1)][];
    for (int level = 0; level < horizons.length; level++) {
      horizons[level] = new double[across(grid.nx, level) * across(grid.ny, level)];
      Arrays.fill(horizons[level], NOBODY);
    }
  }

  private static int across(int cells, int level) {
    return ((cells - 1) >> level) + 1;
  }

  public void add(int id, double x, double y, double inner, double outer) {
    int cell = grid.cell(x, y);
    int at = grid.append(cell, STRIDE);
    grid.buckets[cell][at] = x;
    grid.buckets[cell][at + 1] = y;
    grid.buckets[cell][at + 4] = id;
    cellOf[id] = cell;
    placeOf[id] = at;
    widen(id, inner, outer);
  }

  /** Gives a tree a wider annulus. */
  public void widen(int id, double inner, double outer) {
    int cell = cellOf[id];
    grid.buckets[cell][placeOf[id] + 2] = inner * inner;
    grid.buckets[cell][placeOf[id] + 3] = outer * outer;
    raise(cell % grid.nx, cell / grid.nx, outer * outer);
  }

  private void raise(int column, int row, double horizon) {
    for (int level = 0; level < horizons.length; level++) {
      int square = (row >> level) * across(grid.nx, level) + (column >> level);
      if (horizons[level][square] >= horizon) {
        return;
      }
      horizons[level][square] = horizon;
    }
  }

  public void remove(int id) {
    int cell = cellOf[id];
    int last = (int) grid.buckets[cell][grid.used[cell] - STRIDE + 4];
    placeOf[last] = placeOf[id];
    grid.vacate(cell, placeOf[id], STRIDE);
  }

  /** Finds the trees in whose annulus the point lies. */
  public void seeing(double x, double y, DynamicGrid.Found found) {
    found.size = 0;
    search(Math.max(0, horizons.length - 2), 0, 0, x, y, found);
  }

  /** The trees that all searches so far have looked at. */
  public long looks() {
    return looks;
  }

  /** Searches up to four squares, from the one at this column and row. */
  private void search(
      int level, int firstColumn, int firstRow, double x, double y, DynamicGrid.Found found) {
    int columns = across(grid.nx, level);
    int rows = across(grid.ny, level);
    double width = grid.side * (1 << level);
    double half = width / 2 * (1 + 1e-9);
    for (int row = firstRow; row < Math.min(rows, firstRow + 2); row++) {
      double dy = beyond(Math.abs(y - box.ymin() - (row + 0.5) * width) - half);
      for (int column = firstColumn; column < Math.min(columns, firstColumn + 2); column++) {
        double dx = beyond(Math.abs(x - box.xmin() - (column + 0.5) * width) - half);
        if (dx * dx + dy * dy > horizons[level][row * columns + column]) {
          continue;
        }
        if (level == 0) {
          visit(row * columns + column, x, y, found);
        } else {
          search(level - 1, 2 * column, 2 * row, x, y, found);
        }
      }
    }
  }

  private void visit(int cell, double x, double y, DynamicGrid.Found found) {
    double[] bucket = grid.buckets[cell];
    int end = grid.used[cell];
    int count = found.size;
    found.reserve(count + end / STRIDE);
    looks += end / STRIDE;
    int[] ids = found.ids;
    double[] squares = found.squares;
    for (int at = 0; at < end; at += STRIDE) {
      double dx = bucket[at] - x;
      double dy = bucket[at + 1] - y;
      double square = dx * dx + dy * dy;
      ids[count] = (int) bucket[at + 4];
      squares[count] = square;
      count += within(square, bucket[at + 2], bucket[at + 3]);
    }
    found.size = count;
  }

  /** 1 if the value is in the range and else 0, from the signs of two differences: no branch. */
  private static int within(double value, double least, double most) {
    long signs =
        Double.doubleToRawLongBits(value - least) | Double.doubleToRawLongBits(most - value);
    return (int) (~signs >>> 63);
  }

  /** The positive part, without a branch. */
  private static double beyond(double value) {
    return (value + Math.abs(value)) / 2;
  }
}
