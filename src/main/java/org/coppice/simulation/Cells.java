package org.coppice.simulation;

import java.util.Arrays;
import org.coppice.space.Box;

/** Numbered points in the cells of a grid, to which they come and from which they go. */
final class Cells {
  /** A point takes this many places in its bucket: x, y, mark and number. */
  static final int STRIDE = 4;

  private static final double[] NONE = {};

  final int nx;
  final int ny;
  final double xmin;
  final double ymin;
  final double side;
  final double[][] buckets;

  /** The places in use in each bucket. */
  final int[] used;

  private final double perSide;

  /** Square cells of this side over a box. */
  Cells(Box box, double side) {
    this.side = side;
    perSide = 1 / side;
    xmin = box.xmin();
    ymin = box.ymin();
    nx = Math.max(1, (int) Math.ceil(box.width() / side));
    ny = Math.max(1, (int) Math.ceil(box.height() / side));
    buckets = new double[nx * ny][];
    Arrays.fill(buckets, NONE);
    used = new int[nx * ny];
  }

  /** The side that cuts a box into about so many squares. */
  static double side(Box box, double cells) {
    double count = Math.max(1, cells);
    return Math.max(Math.sqrt(box.area() / count), Math.max(box.width(), box.height()) / count);
  }

  int column(double x) {
    return Math.max(0, Math.min(nx - 1, (int) ((x - xmin) * perSide)));
  }

  int row(double y) {
    return Math.max(0, Math.min(ny - 1, (int) ((y - ymin) * perSide)));
  }

  void add(int id, double x, double y, double mark) {
    int cell = row(y) * nx + column(x);
    int end = used[cell];
    if (end == buckets[cell].length) {
      buckets[cell] = Arrays.copyOf(buckets[cell], Math.max(4 * STRIDE, 2 * end));
    }
    double[] bucket = buckets[cell];
    bucket[end] = x;
    bucket[end + 1] = y;
    bucket[end + 2] = mark;
    bucket[end + 3] = id;
    used[cell] = end + STRIDE;
  }

  void remove(int id, double x, double y) {
    int cell = row(y) * nx + column(x);
    double[] bucket = buckets[cell];
    int at = 0;
    while (bucket[at + 3] != id) {
      at += STRIDE;
    }
    int last = used[cell] - STRIDE;
    for (int k = 0; k < STRIDE; k++) {
      bucket[at + k] = bucket[last + k];
    }
    used[cell] = last;
  }

  /** Finds the points within a distance. */
  void within(double x, double y, double radius, Found found) {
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
  static final class Found {
    int[] ids = new int[64];
    double[] squares = new double[64];
    int size;

    void reserve(int capacity) {
      if (capacity > ids.length) {
        ids = Arrays.copyOf(ids, 2 * capacity);
        squares = Arrays.copyOf(squares, 2 * capacity);
      }
    }
  }
}
