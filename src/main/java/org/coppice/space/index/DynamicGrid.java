package org.coppice.space.index;

import java.util.Arrays;
import org.coppice.space.Box;

/** A dynamic grid index, for neighbour searches while points are added and removed. */
public final class DynamicGrid {
  /** A point takes this many places in its bucket: x, y, mark and number. */
  public static final int STRIDE = 4;

  private static final double[] NONE = {};

  public final int nx;
  public final int ny;
  final double xmin;
  public final double ymin;
  public final double side;
  public final double[][] buckets;

  /** The places in use in each bucket. */
  public final int[] used;

  private final double perSide;

  /** Square cells of this side over a box. */
  public DynamicGrid(Box box, double side) {
    this(box, side, new double[0][]);
  }

  /** The same, in the buckets of cells that are no longer used. */
  DynamicGrid(Box box, double side, double[][] spare) {
    this.side = side;
    perSide = 1 / side;
    xmin = box.xmin();
    ymin = box.ymin();
    nx = Math.max(1, (int) Math.ceil(box.width() / side));
    ny = Math.max(1, (int) Math.ceil(box.height() / side));
    buckets = Arrays.copyOf(spare, Math.max(spare.length, nx * ny));
    Arrays.fill(buckets, spare.length, buckets.length, NONE);
    used = new int[nx * ny];
  }

  /** The side that cuts a box into about so many squares. */
  public static double side(Box box, double cells) {
    double count = Math.max(1, cells);
    return Math.max(Math.sqrt(box.area() / count), Math.max(box.width(), box.height()) / count);
  }

  public int column(double x) {
    return Math.max(0, Math.min(nx - 1, (int) ((x - xmin) * perSide)));
  }

  public int row(double y) {
    return Math.max(0, Math.min(ny - 1, (int) ((y - ymin) * perSide)));
  }

  int cell(double x, double y) {
    return row(y) * nx + column(x);
  }

  /** Takes so many places at the end of a cell's bucket, and gives the first. */
  int append(int cell, int places) {
    int end = used[cell];
    if (end == buckets[cell].length) {
      buckets[cell] = Arrays.copyOf(buckets[cell], Math.max(4 * places, 2 * end));
    }
    used[cell] = end + places;
    return end;
  }

  /** Frees so many places of a cell's bucket, by moving its last ones there. */
  void vacate(int cell, int at, int places) {
    used[cell] -= places;
    System.arraycopy(buckets[cell], used[cell], buckets[cell], at, places);
  }

  public void add(int id, double x, double y, double mark) {
    int cell = cell(x, y);
    int at = append(cell, STRIDE);
    double[] bucket = buckets[cell];
    bucket[at] = x;
    bucket[at + 1] = y;
    bucket[at + 2] = mark;
    bucket[at + 3] = id;
  }

  public void remove(int id, double x, double y) {
    int cell = cell(x, y);
    double[] bucket = buckets[cell];
    int at = 0;
    while (bucket[at + 3] != id) {
      at += STRIDE;
    }
    vacate(cell, at, STRIDE);
  }

  /** Finds the points within a distance. */
  public void within(double x, double y, double radius, Found found) {
    int left = column(x - radius);
    int right = column(x + radius);
    int top = row(y + radius);
    double limit = radius * radius;
    int count = 0;
    for (int row = row(y - radius); row <= top; row++) {
      for (int cell = row * nx + left; cell <= row * nx + right; cell++) {
        int end = used[cell];
        if (end == 0) {
          continue;
        }
        found.reserve(count + end / STRIDE);
        int[] ids = found.ids;
        double[] squares = found.squares;
        double[] bucket = buckets[cell];
        for (int at = 0; at < end; at += STRIDE) {
          double dx = bucket[at] - x;
          double dy = bucket[at + 1] - y;
          double square = dx * dx + dy * dy;
          // Writing first and counting after spares a branch that no processor can predict.
          ids[count] = (int) bucket[at + 3];
          squares[count] = square;
          count += square <= limit ? 1 : 0;
        }
      }
    }
    found.size = count;
  }

  /** The result of a search, to be used again: numbers of points, and their squared distances. */
  public static final class Found {
    public int[] ids = new int[64];
    public double[] squares = new double[64];
    public int size;

    void reserve(int capacity) {
      if (capacity > ids.length) {
        ids = Arrays.copyOf(ids, 2 * capacity);
        squares = Arrays.copyOf(squares, 2 * capacity);
      }
    }
  }
}
