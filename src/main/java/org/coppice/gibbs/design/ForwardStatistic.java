package org.coppice.gibbs.design;

import java.util.Arrays;
import org.coppice.gibbs.Model;
import org.coppice.gibbs.Potential;
import org.coppice.space.Box;
import org.coppice.space.Points;
import org.coppice.space.Span;
import org.coppice.space.index.KdTree;

/**
 * The forward part of design rows: a batched nearest-neighbour search for each point's strongest
 * neighbours of one species. The candidates are filtered on the way down a tree of the points, so
 * each point meets only a handful.
 */
final class ForwardStatistic {
  /** Bounds on distances are widened by this share, against rounding. */
  static final double SLACK = 1e-12;

  private static final double NONE = Double.POSITIVE_INFINITY;

  private final Model model;
  private final Points trees;
  private final int first;
  private final int count;
  private final Potential potential;
  private final int saturation;

  /** Whether neighbours in range need no ranking, because they are all equal or all count. */
  private final boolean unranked;

  /**
   * Whether the gap is |distance - peak| for every neighbour that is stronger than one out of
   * range.
   */
  private final boolean plain;

  private final double[] gaps;
  private final double[] lowerBounds;

  /** The neighbours are {@code count} trees from index {@code first} on. */
  ForwardStatistic(
      Model model, Points trees, int first, int count, Potential potential, int saturation) {
    this.model = model;
    this.trees = trees;
    this.first = first;
    this.count = count;
    this.potential = potential;
    this.saturation = saturation;
    unranked = potential.isFlat() || saturation > count;
    gaps = new double[unranked ? 0 : Math.max(3, saturation + 2)];
    lowerBounds = new double[count];
    plain = !model.marked() && potential.near() == 0 && potential.far() >= 2 * potential.peak();
  }

  /** Works on the points of one leaf, given the only trees that can matter to them. */
  @FunctionalInterface
  interface Leaf {
    void visit(int node, int[] candidates, int size);
  }

  /**
   * Sets each point's sum of its N largest potentials.
   *
   * @param self for each point's index, the tree that it is, or -1
   */
  void sums(KdTree points, int[] self, double[] sums) {
    walk(
        points,
        Box.PLANE,
        Box.PLANE,
        saturation,
        (node, candidates, size) -> {
          for (int i = points.start(node); i < points.end(node); i++) {
            int index = points.indexes()[i];
            double sum = 0;
            if (unranked) {
              sum = Math.min(saturation, total(points.points(), i, self[index], candidates, size));
            } else {
              rank(points.points(), i, self[index], candidates, size, saturation);
              for (int k = 0; k < saturation; k++) {
                sum += potential.atGap(gaps[k]);
              }
            }
            sums[index] = sum;
          }
        });
  }

  /**
   * Sets, for each of the trees within {@code near}, the gap under which a point is among its N
   * strongest neighbours: infinite while there is room, and -1 if no point can be.
   *
   * @param rows holds the points that get rows: trees that cannot gain from there may be skipped
   * @param forNewcomer the gap of the Nth strongest
   * @param forTree the gap of the (N+1)th, which removing one of the N strongest lets in
   */
  void limits(KdTree points, Box near, Box rows, double[] forNewcomer, double[] forTree) {
    walk(
        points,
        near,
        model.marked() ? Box.PLANE : rows,
        saturation + 1,
        (node, candidates, size) -> {
          Points own = points.points();
          for (int i = points.start(node); i < points.end(node); i++) {
            int tree = points.indexes()[i];
            if (!near.contains(own.x()[i], own.y()[i])) {
              continue;
            }
            if (unranked) {
              double inRange = saturation > count ? 0 : total(own, i, tree, candidates, size);
              forNewcomer[tree] = inRange < saturation ? NONE : -1;
              forTree[tree] = inRange <= saturation ? NONE : -1;
            } else {
              rank(own, i, tree, candidates, size, saturation + 1);
              forNewcomer[tree] = gaps[saturation - 1];
              forTree[tree] = gaps[saturation];
            }
          }
        });
  }

  /**
   * Gives each leaf within {@code near} the only trees that can be among its points' N strongest.
   */
  void candidates(KdTree points, Box near, Leaf leaf) {
    walk(points, near, Box.PLANE, saturation, leaf);
  }

  private double gap(double x, double y, double mark, int tree) {
    return potential.gap(
        model.distance(x - trees.x()[tree], y - trees.y()[tree], mark, trees.mark()[tree]));
  }

  private double total(Points points, int i, int self, int[] candidates, int size) {
    double total = 0;
    for (int c = 0; c < size; c++) {
      if (candidates[c] != self) {
        total +=
            potential.atGap(gap(points.x()[i], points.y()[i], points.mark()[i], candidates[c]));
      }
    }
    return total;
  }

  /** Leaves the point's {@code wanted} least gaps in {@link #gaps}, in order. */
  private void rank(Points points, int i, int self, int[] candidates, int size, int wanted) {
    double x = points.x()[i];
    double y = points.y()[i];
    if (plain && wanted <= 3) {
      rankThree(x, y, self, candidates, size);
      return;
    }
    double mark = points.mark()[i];
    Arrays.fill(gaps, NONE);
    for (int c = 0; c < size; c++) {
      double gap = gap(x, y, mark, candidates[c]);
      if (gap < gaps[wanted - 1] && candidates[c] != self) {
        insert(gap, wanted);
      }
    }
  }

  /**
   * The usual case, with the three least gaps in registers and no branch that is hard to predict.
   */
  private void rankThree(double x, double y, int self, int[] candidates, int size) {
    double[] xs = trees.x();
    double[] ys = trees.y();
    double peak = potential.peak();
    double least = NONE;
    double second = NONE;
    double third = NONE;
    for (int c = 0; c < size; c++) {
      int tree = candidates[c];
      if (tree != self) {
        double squared = (x - xs[tree]) * (x - xs[tree]) + (y - ys[tree]) * (y - ys[tree]);
        // With the peak at 0, squared distances rank as gaps do.
        double key = peak == 0 ? squared : Math.abs(Math.sqrt(squared) - peak);
        if (key < third) {
          third = Math.max(second, key);
          second = Math.min(second, Math.max(least, key));
          least = Math.min(least, key);
        }
      }
    }
    gaps[0] = inRange(least);
    gaps[1] = inRange(second);
    gaps[2] = inRange(third);
  }

  private double inRange(double key) {
    double gap = potential.peak() == 0 ? Math.sqrt(key) : key;
    return gap > potential.far() - potential.peak() ? NONE : gap;
  }

  private void insert(double gap, int wanted) {
    int k = wanted - 1;
    for (; k > 0 && gaps[k - 1] > gap; k--) {
      gaps[k] = gaps[k - 1];
    }
    gaps[k] = gap;
  }

  private void walk(KdTree points, Box near, Box rows, int wanted, Leaf leaf) {
    if (points.indexes().length > 0) {
      int[][] lists = new int[points.levels() + 1][count];
      Arrays.setAll(lists[0], c -> first + c);
      descend(
          points,
          1,
          new Walk(
              near,
              rows,
              model.marked() ? Span.of(points.points().mark()) : new Span(1, 1),
              wanted,
              lists,
              leaf),
          0,
          count);
    }
  }

  private record Walk(Box near, Box rows, Span marks, int wanted, int[][] lists, Leaf leaf) {}

  private void descend(KdTree points, int node, Walk walk, int level, int inherited) {
    if (!points.box(node).touches(walk.near())) {
      return;
    }
    int size =
        filter(points.box(node), walk, walk.lists()[level], inherited, walk.lists()[level + 1]);
    if (size < 0) {
      return;
    }
    if (points.isLeaf(node)) {
      walk.leaf().visit(node, walk.lists()[level + 1], size);
    } else {
      descend(points, 2 * node, walk, level + 1, size);
      descend(points, 2 * node + 1, walk, level + 1, size);
    }
  }

  /**
   * Keeps, in order, the candidates that can be among the strongest of some point in the box, and
   * gives their number; or -1 if no row is near enough to be among them.
   */
  private int filter(Box box, Walk walk, int[] candidates, int size, int[] kept) {
    // One more than is wanted, since a point is not its own neighbour.
    int rivals = walk.wanted() + 1;
    double peak = potential.peak();
    Arrays.fill(gaps, NONE);
    for (int c = 0; c < size; c++) {
      int tree = candidates[c];
      double x = trees.x()[tree];
      double y = trees.y()[tree];
      double least =
          model.scaled(Math.sqrt(box.nearestSquared(x, y)), walk.marks().most(), trees.mark()[tree])
              * (1 - SLACK);
      double most =
          model.scaled(
                  Math.sqrt(box.farthestSquared(x, y)), walk.marks().least(), trees.mark()[tree])
              * (1 + SLACK);
      // Negative where the peak lies between the two, which keeps the tree just as 0 would.
      lowerBounds[c] =
          least > potential.far() || most < potential.near()
              ? NONE
              : Math.max(least - peak, peak - most);
      if (!unranked && least >= potential.near() && most <= potential.far()) {
        double upperBound = Math.max(most - peak, peak - least);
        if (upperBound < gaps[rivals - 1]) {
          insert(upperBound, rivals);
        }
      }
    }
    double bound = unranked ? Double.MAX_VALUE : Math.min(Double.MAX_VALUE, gaps[rivals - 1]);
    if (box.distance(walk.rows()) * (1 - SLACK) > Math.min(potential.far(), peak + bound)) {
      return -1;
    }
    int length = 0;
    for (int c = 0; c < size; c++) {
      kept[length] = candidates[c];
      length += lowerBounds[c] <= bound ? 1 : 0;
    }
    return length;
  }
}
