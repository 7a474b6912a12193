package org.coppice.gibbs.design;

import java.util.Arrays;
import org.coppice.gibbs.Model;
import org.coppice.gibbs.Potential;
import org.coppice.gibbs.Shape;
import org.coppice.space.Box;
import org.coppice.space.Points;
import org.coppice.space.Span;
import org.coppice.space.index.KdTree;

/**
 * The reverse part of rows: what each neighbour's statistic gains from the point. A neighbour w
 * gains max(0, f(u, w) - q), where q is the weakest potential that counts for w without u. The
 * neighbours are filtered on the way down a tree of the points, each by the annulus in which it can
 * gain.
 */
final class ReverseStatistic {
  /** Takes what one species gains from a point, summed in an order that no tile changes. */
  @FunctionalInterface
  interface Sink {
    void add(int position, int neighbourSpecies, double gain);
  }

  private final Model model;
  private final Points trees;
  private final double[] innerSquared;
  private final double[] outerSquared;
  private final double[] floors;
  private int[][] lists = new int[0][];
  private int[] hits = new int[0];
  private double[] squares = new double[0];
  private double[] sums = new double[0];

  ReverseStatistic(Model model, Points trees) {
    this.model = model;
    this.trees = trees;
    innerSquared = new double[trees.size()];
    outerSquared = new double[trees.size()];
    floors = new double[trees.size()];
  }

  private record Walk(
      KdTree points, int[] self, Potential[] potentials, double[] limits, Sink sink) {}

  /**
   * Gives every gain from points of one species.
   *
   * @param self for each point's index, the tree that it is, or -1
   * @param potentials between that species and each other
   * @param limits for each tree, from {@link ForwardStatistic#limits}
   */
  void scatter(KdTree points, int[] self, Potential[] potentials, double[] limits, Sink sink) {
    if (points.indexes().length == 0) {
      return;
    }
    if (lists.length <= points.levels()) {
      lists = new int[points.levels() + 1][trees.size()];
    }
    Span marks = Span.of(points.points().mark());
    int size = 0;
    for (int w = 0; w < trees.size(); w++) {
      if (limits[w] > 0) {
        Potential potential = potentials[trees.species()[w]];
        double slack = ForwardStatistic.SLACK * potential.peak();
        double inner =
            Math.max(0, Math.max(potential.near(), potential.peak() - limits[w]) - slack)
                / model.scaled(1, marks.least(), trees.mark()[w]);
        double outer =
            Math.min(potential.far(), potential.peak() + limits[w])
                / model.scaled(1, marks.most(), trees.mark()[w]);
        innerSquared[w] = inner * inner * (1 - ForwardStatistic.SLACK);
        outerSquared[w] = outer * outer * (1 + ForwardStatistic.SLACK);
        floors[w] = Double.NaN;
        lists[0][size++] = w;
      }
    }
    descend(
        new Walk(
            points,
            Arrays.stream(points.indexes()).map(i -> self[i]).toArray(),
            potentials,
            limits,
            sink),
        1,
        0,
        size);
  }

  private void descend(Walk walk, int node, int level, int inherited) {
    int size = filter(walk.points().box(node), lists[level], inherited, lists[level + 1]);
    if (walk.points().isLeaf(node)) {
      visit(walk, node, lists[level + 1], size);
    } else if (size > 0) {
      descend(walk, 2 * node, level + 1, size);
      descend(walk, 2 * node + 1, level + 1, size);
    }
  }

  private int filter(Box box, int[] candidates, int size, int[] kept) {
    int length = 0;
    for (int c = 0; c < size; c++) {
      int w = candidates[c];
      double x = trees.x()[w];
      double y = trees.y()[w];
      kept[length] = w;
      length +=
          (box.nearestSquared(x, y) <= outerSquared[w] ? 1 : 0)
              & (box.farthestSquared(x, y) >= innerSquared[w] ? 1 : 0);
    }
    return length;
  }

  /** Sums the gains from a leaf's points. The neighbours come one species after another. */
  private void visit(Walk walk, int node, int[] neighbours, int size) {
    int start = walk.points().start(node);
    int end = walk.points().end(node);
    if (hits.length <= end - start) {
      hits = new int[2 * (end - start)];
      squares = new double[hits.length];
      sums = new double[hits.length];
    }
    for (int c = 0; c < size; c++) {
      int w = neighbours[c];
      int species = trees.species()[w];
      int found = find(walk, start, end, w);
      if (found > 0) {
        give(walk, start, w, found);
      }
      if (c + 1 == size || trees.species()[neighbours[c + 1]] != species) {
        for (int i = start; i < end; i++) {
          walk.sink().add(i, species, sums[i - start]);
          sums[i - start] = 0;
        }
      }
    }
  }

  /** Lists the leaf's other points in a neighbour's annulus, with their squared distances. */
  private int find(Walk walk, int start, int end, int w) {
    double[] xs = walk.points().points().x();
    double[] ys = walk.points().points().y();
    int[] self = walk.self();
    int[] inside = hits;
    double[] distances = squares;
    double x = trees.x()[w];
    double y = trees.y()[w];
    double inner = innerSquared[w];
    double outer = outerSquared[w];
    int found = 0;
    for (int i = start; i < end; i++) {
      double squared = (xs[i] - x) * (xs[i] - x) + (ys[i] - y) * (ys[i] - y);
      inside[found] = i - start;
      distances[found] = squared;
      found += (squared <= outer ? 1 : 0) & (squared >= inner ? 1 : 0) & (self[i] != w ? 1 : 0);
    }
    return found;
  }

  /** Adds a neighbour's gains from the points that were found. */
  private void give(Walk walk, int start, int w, int found) {
    Potential potential = walk.potentials()[trees.species()[w]];
    double limit = walk.limits()[w];
    if (Double.isNaN(floors[w])) {
      floors[w] = potential.atGap(limit);
    }
    double floor = floors[w];
    boolean whole = !model.marked() && potential.isWhole();
    if (whole && potential.shape() instanceof Shape.SquareBump && potential.peak() == 0) {
      giveSquareBump(potential.scale() * potential.scale(), floor, found);
    } else if (whole && potential.shape() instanceof Shape.Gaussian) {
      giveGaussian(potential.peak(), 1 / (potential.scale() * potential.scale()), floor, found);
    } else {
      double[] marks = walk.points().points().mark();
      for (int h = 0; h < found; h++) {
        double gap =
            potential.gap(
                model.scaled(Math.sqrt(squares[h]), marks[start + hits[h]], trees.mark()[w]));
        sums[hits[h]] += gap < limit ? Math.max(0, potential.atGap(gap) - floor) : 0;
      }
    }
  }

  // The two default shapes have loops of their own, which need no branch on the shape or the range.

  private void giveSquareBump(double radiusSquared, double floor, int found) {
    for (int h = 0; h < found; h++) {
      double gain = Shape.SquareBump.ofInverseSquare(radiusSquared / squares[h]) - floor;
      sums[hits[h]] += gain > 0 ? gain : 0;
    }
  }

  private void giveGaussian(double peak, double precision, double floor, int found) {
    for (int h = 0; h < found; h++) {
      double gap = Math.sqrt(squares[h]) - peak;
      double gain = Shape.Gaussian.ofSquare(gap * gap * precision) - floor;
      sums[hits[h]] += gain > 0 ? gain : 0;
    }
  }
}
