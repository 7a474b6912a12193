package org.coppice.simulation;

import java.util.Arrays;
import org.coppice.space.Box;

/**
 * Numbered trees that each watch an annulus around themselves, and the search for those that see a
 * point. Each cell, and each square of 2, 4, 8... cells, knows how far its trees see. So a search
 * looks only where it must, even if some trees elsewhere see very far.
 */
final class Watchers {
  private static final double TREES_PER_CELL = 16;

  /** A tree's places in its bucket: x, y, the squares of the two radii, and its number. */
  private static final int STRIDE = 5;

  private static final double NOBODY = -1;

  private final Box box;
  private final int[] cellOf;
  private final int[] placeOf;
  private double[][] buckets = {};
  private int[] used = {};

  /** For each level and square, the largest squared outer radius. */
  private double[][] horizons = {};

  private int nx;
  private int ny;
  private double side;
  private long looks;

  /** For trees in this box, with numbers below the capacity. {@link #clear} must come first. */
  Watchers(Box box, int capacity) {
    this.box = box;
    cellOf = new int[capacity];
    placeOf = new int[capacity];
  }

  /** Forgets all trees, and makes cells that suit so many. The buckets are used again. */
  void clear(int trees) {
    side = Cells.side(box, trees / TREES_PER_CELL);
    nx = Math.max(1, (int) Math.ceil(box.width() / side));
    ny = Math.max(1, (int) Math.ceil(box.height() / side));
    int known = buckets.length;
    if (nx * ny > known) {
      buckets = Arrays.copyOf(buckets, nx * ny);
      Arrays.fill(buckets, known, nx * ny, new double[0]);
    }
    used = new int[nx * ny];
    horizons = new double[33 - Integer.numberOfLeadingZeros(Math.max(nx, ny) - 1)][];
    for (int level = 0; level < horizons.length; level++) {
      horizons[level] = new double[across(nx, level) * across(ny, level)];
      Arrays.fill(horizons[level], NOBODY);
    }
  }

  private static int across(int cells, int level) {
    return ((cells - 1) >> level) + 1;
  }

  void add(int id, double x, double y, double inner, double outer) {
    int column = Math.max(0, Math.min(nx - 1, (int) ((x - box.xmin()) / side)));
    int row = Math.max(0, Math.min(ny - 1, (int) ((y - box.ymin()) / side)));
    int cell = row * nx + column;
    int end = used[cell];
    if (end == buckets[cell].length) {
      buckets[cell] = Arrays.copyOf(buckets[cell], Math.max(8 * STRIDE, 2 * end));
    }
    double[] bucket = buckets[cell];
    bucket[end] = x;
    bucket[end + 1] = y;
    bucket[end + 2] = inner * inner;
    bucket[end + 3] = outer * outer;
    bucket[end + 4] = id;
    used[cell] = end + STRIDE;
    cellOf[id] = cell;
    placeOf[id] = end;
    raise(column, row, outer * outer);
  }

  /** Gives a tree a wider annulus. */
  void widen(int id, double inner, double outer) {
    int cell = cellOf[id];
    buckets[cell][placeOf[id] + 2] = inner * inner;
    buckets[cell][placeOf[id] + 3] = outer * outer;
    raise(cell % nx, cell / nx, outer * outer);
  }

  private void raise(int column, int row, double horizon) {
    for (int level = 0; level < horizons.length; level++) {
      int square = (row >> level) * across(nx, level) + (column >> level);
      if (horizons[level][square] >= horizon) {
        return;
      }
      horizons[level][square] = horizon;
    }
  }

  void remove(int id) {
    double[] bucket = buckets[cellOf[id]];
    int last = used[cellOf[id]] - STRIDE;
    placeOf[(int) bucket[last + 4]] = placeOf[id];
    System.arraycopy(bucket, last, bucket, placeOf[id], STRIDE);
    used[cellOf[id]] = last;
  }

  /** Finds the trees in whose annulus the point lies. */
  void seeing(double x, double y, Cells.Found found) {
    found.size = 0;
    search(Math.max(0, horizons.length - 2), 0, 0, x, y, found);
  }

  /** The trees that all searches so far have looked at. */
  long looks() {
    return looks;
  }

  /** Searches up to four squares, from the one at this column and row. */
  private void search(
      int level, int firstColumn, int firstRow, double x, double y, Cells.Found found) {
    int columns = across(nx, level);
    int rows = across(ny, level);
    double width = side * (1 << level);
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

  private void visit(int cell, double x, double y, Cells.Found found) {
    double[] bucket = buckets[cell];
    int end = used[cell];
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
