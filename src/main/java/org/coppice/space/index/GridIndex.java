package org.coppice.space.index;

import org.coppice.base.Interruption;
import org.coppice.space.Points;

/**
 * A static grid index, for finding all points within a fixed distance. Points are sorted into thin
 * rows of cells, so those near a place lie in a few runs of consecutive positions. It may be shared
 * by threads.
 */
public final class GridIndex {
  /**
   * Receives a pair: the indexes of its points, the step from the first to the second, and that
   * step's squared length.
   */
  @FunctionalInterface
  public interface PairVisitor {
    void visit(int i, int j, double dx, double dy, double squared);
  }

  /** Cells are this many to the reach, where points are dense enough to fill them. */
  private static final double ROWS_PER_REACH = 2;

  private static final double COLUMNS_PER_REACH = 8;
  private static final double MAX_CELLS_PER_POINT = 8;

  private final double[] x;
  private final double[] y;
  private final int[] index;
  private final int[] start;
  private final double reach;
  private final double xmin;
  private final double ymin;
  private final double perX;
  private final double perY;
  private final int nx;
  private final int ny;

  public GridIndex(Points points, double reach) {
    this(points.x(), points.y(), points.size(), reach);
  }

  /** An index of the first {@code n} points, for distances up to and including {@code reach}. */
  public GridIndex(double[] px, double[] py, int n, double reach) {
    this.reach = reach;
    double left = n == 0 ? 0 : px[0];
    double right = left;
    double low = n == 0 ? 0 : py[0];
    double high = low;
    for (int i = 1; i < n; i++) {
      left = px[i] < left ? px[i] : left;
      right = px[i] > right ? px[i] : right;
      low = py[i] < low ? py[i] : low;
      high = py[i] > high ? py[i] : high;
    }
    xmin = left;
    ymin = low;
    double most = Math.min(1e8, MAX_CELLS_PER_POINT * n + 1);
    double side = Math.max(reach, Double.MIN_NORMAL);
    ny = (int) Math.max(1, Math.min(Math.sqrt(most), ROWS_PER_REACH * (high - low) / side));
    nx = (int) Math.max(1, Math.min(most / ny, COLUMNS_PER_REACH * (right - left) / side));
    perX = right > left ? nx / (right - left) : 0;
    perY = high > low ? ny / (high - low) : 0;
    start = new int[nx * ny + 1];
    int[] cell = new int[n];
    for (int i = 0; i < n; i++) {
      cell[i] = row(py[i]) * nx + column(px[i]);
      start[cell[i]]++;
    }
    for (int c = 1; c < start.length; c++) {
      start[c] += start[c - 1];
    }
    x = new double[n];
    y = new double[n];
    index = new int[n];
    for (int i = n - 1; i >= 0; i--) {
      int at = --start[cell[i]];
      x[at] = px[i];
      y[at] = py[i];
      index[at] = i;
    }
  }

  private int column(double at) {
    return Math.max(0, Math.min(nx - 1, (int) ((at - xmin) * perX)));
  }

  private int row(double at) {
    return Math.max(0, Math.min(ny - 1, (int) ((at - ymin) * perY)));
  }

  public int size() {
    return x.length;
  }

  /** The x of the point at each position. Not to be changed. */
  public double[] x() {
    return x;
  }

  /** The y of the point at each position. Not to be changed. */
  public double[] y() {
    return y;
  }

  /** The index that the point at each position had in the input. Not to be changed. */
  public int[] index() {
    return index;
  }

  /**
   * Finds the points within reach of a place, for hot loops that cannot afford a call for each.
   *
   * @param from positions before this one are left out
   * @param found receives their positions, ascending; it is as long as {@link #size}
   * @return how many there are
   */
  public int near(double px, double py, int from, int[] found) {
    double wide = reach + 4 * Math.ulp(reach + Math.abs(px) + Math.abs(py));
    double limit = reach * reach;
    int first = column(px - wide);
    int end = column(px + wide) + 1;
    int lastRow = row(py + wide);
    int count = 0;
    for (int row = row(py - wide); row <= lastRow; row++) {
      int stop = start[row * nx + end];
      for (int at = Math.max(from, start[row * nx + first]); at < stop; at++) {
        double dx = x[at] - px;
        double dy = y[at] - py;
        found[count] = at;
        // The sign bit, since a branch here is mispredicted about every third time.
        count += (int) (~Double.doubleToRawLongBits(limit - (dx * dx + dy * dy)) >>> 63);
      }
    }
    return count;
  }

  /** Visits each unordered pair of the indexed points once, in either direction. */
  public void forEachPair(PairVisitor visitor) {
    int[] found = new int[size()];
    for (int at = 0; at < x.length; at++) {
      visit(index[at], x[at], y[at], found, near(x[at], y[at], at + 1, found), visitor);
    }
  }

  /** Visits each pair of one of these points (i) and an indexed one (j), in the order of i. */
  public void forEachPair(Points from, PairVisitor visitor) {
    int[] found = new int[size()];
    for (int i = 0; i < from.size(); i++) {
      visit(i, from.x()[i], from.y()[i], found, near(from.x()[i], from.y()[i], 0, found), visitor);
    }
  }

  private void visit(int i, double px, double py, int[] found, int count, PairVisitor visitor) {
    Interruption.check();
    for (int k = 0; k < count; k++) {
      double dx = x[found[k]] - px;
      double dy = y[found[k]] - py;
      visitor.visit(i, index[found[k]], dx, dy, dx * dx + dy * dy);
    }
  }
}
