package org.coppice.space.index;

import org.coppice.space.Box;
import org.coppice.space.Points;

/**
 * A balanced k-d tree, for batched nearest-neighbour searches. Node 1 is the root, and node i has
 * the children 2i and 2i + 1. The points of a node lie side by side in {@link #points}, so a leaf
 * is a plain loop over arrays.
 */
public final class KdTree {
  private final int[] indexes;
  private final Points points;
  private final int firstLeaf;
  private final int[] start;
  private final int[] end;
  private final Box[] boxes;

  /** A tree of the points with these indexes, with at most {@code leafSize} in a leaf. */
  public KdTree(Points all, int[] chosen, int leafSize) {
    indexes = chosen.clone();
    int leaves = 1;
    while ((long) leaves * leafSize < indexes.length) {
      leaves *= 2;
    }
    firstLeaf = leaves;
    start = new int[2 * leaves];
    end = new int[2 * leaves];
    boxes = new Box[2 * leaves];
    end[1] = indexes.length;
    for (int node = 1; node < 2 * leaves; node++) {
      boxes[node] = bounds(all, start[node], end[node]);
      if (node < leaves) {
        int middle = (start[node] + end[node]) >>> 1;
        select(
            boxes[node].width() >= boxes[node].height() ? all.x() : all.y(),
            start[node],
            end[node] - 1,
            middle);
        start[2 * node] = start[node];
        end[2 * node] = middle;
        start[2 * node + 1] = middle;
        end[2 * node + 1] = end[node];
      }
    }
    points = all.select(indexes);
  }

  private Box bounds(Points all, int from, int to) {
    double xmin = Double.POSITIVE_INFINITY;
    double xmax = Double.NEGATIVE_INFINITY;
    double ymin = xmin;
    double ymax = xmax;
    for (int i = from; i < to; i++) {
      // A new extreme is rare, so a branch is cheaper than Math.min with its care for NaN.
      double x = all.x()[indexes[i]];
      double y = all.y()[indexes[i]];
      if (x < xmin || x > xmax || y < ymin || y > ymax) {
        xmin = Math.min(xmin, x);
        xmax = Math.max(xmax, x);
        ymin = Math.min(ymin, y);
        ymax = Math.max(ymax, y);
      }
    }
    return new Box(xmin, xmax, ymin, ymax);
  }

  /** Hoare's selection: afterwards no key before {@code rank} is larger than any from there on. */
  private void select(double[] key, int first, int last, int rank) {
    int low = first;
    int high = last;
    while (low < high) {
      double pivot = key[indexes[rank]];
      int i = low;
      int j = high;
      while (i <= j) {
        while (key[indexes[i]] < pivot) {
          i++;
        }
        while (key[indexes[j]] > pivot) {
          j--;
        }
        if (i <= j) {
          int held = indexes[i];
          indexes[i++] = indexes[j];
          indexes[j--] = held;
        }
      }
      low = j < rank ? i : low;
      high = rank < i ? j : high;
    }
  }

  /** The points, in the tree's order. */
  public Points points() {
    return points;
  }

  /** For each of {@link #points}, its index among those that the tree was made from. */
  public int[] indexes() {
    return indexes;
  }

  /** The number of nodes from the root to a leaf. */
  public int levels() {
    return 1 + Integer.numberOfTrailingZeros(firstLeaf);
  }

  public int start(int node) {
    return start[node];
  }

  public int end(int node) {
    return end[node];
  }

  public Box box(int node) {
    return boxes[node];
  }
}
