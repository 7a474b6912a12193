package org.coppice.gibbs;

import java.util.Arrays;
import org.coppice.space.Box;
import org.coppice.space.PointTree;
import org.coppice.space.Points;
import org.coppice.space.Span;

/**
 * The reverse part of rows: what each neighbour's statistic gains from the point. A neighbour w
 * gains max(0, f(u, w) - q), where q is the weakest potential that counts for w without u. The
 * neighbours are filtered on the way down a tree of the points, each by the annulus in which it can
 * gain.
 */
final class Gains {
  /** Takes one gain. A point's gains come in the order of the trees, whatever the tile. */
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

  Gains(Model model, Points trees) {
    this.model = model;
    this.trees = trees;
    innerSquared = new double[trees.size()];
    outerSquared = new double[trees.size()];
    floors = new double[trees.size()];
  }

  private record Walk(
      PointTree points, int[] self, Potential[] potentials, double[] limits, Sink sink) {}

  /**
   * Gives every gain from points of one species.
   *
   * @param self for each point's index, the tree that it is, or -1
   * @param potentials between that species and each other
   * @param limits for each tree, from {@link Strongest#limits}
   */
  void scatter(PointTree points, int[] self, Potential[] potentials, double[] limits, Sink sink) {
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
        double slack = Strongest.SLACK * potential.peak();
        double inner =
            Math.max(0, Math.max(potential.near(), potential.peak() - limits[w]) - slack)
                / model.scaled(1, marks.least(), trees.mark()[w]);
        double outer =
            Math.min(potential.far(), potential.peak() + limits[w])
                / model.scaled(1, marks.most(), trees.mark()[w]);
        innerSquared[w] = inner * inner * (1 - Strongest.SLACK);
        outerSquared[w] = outer * outer * (1 + Strongest.SLACK);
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
      for (int c = 0; c < size; c++) {
        visit(walk, node, lists[level + 1][c]);
      }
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

  private void visit(Walk walk, int node, int w) {
    Points points = walk.points().points();
    double[] xs = points.x();
    double[] ys = points.y();
    double x = trees.x()[w];
    double y = trees.y()[w];
    double inner = innerSquared[w];
    double outer = outerSquared[w];
    int start = walk.points().start(node);
    int end = walk.points().end(node);
    if (hits.length <= end - start) {
      hits = new int[2 * (end - start)];
    }
    int[] inside = hits;
    int found = 0;
    for (int i = start; i < end; i++) {
      double squared = (xs[i] - x) * (xs[i] - x) + (ys[i] - y) * (ys[i] - y);
      inside[found] = i;
      found += (squared <= outer ? 1 : 0) & (squared >= inner ? 1 : 0);
    }
    if (found > 0) {
      give(walk, w, found);
    }
  }

  /** Gives a neighbour's gains from the points in {@link #hits}. */
  private void give(Walk walk, int w, int found) {
    Points points = walk.points().points();
    int species = trees.species()[w];
    Potential potential = walk.potentials()[species];
    double limit = walk.limits()[w];
    if (Double.isNaN(floors[w])) {
      floors[w] = potential.atGap(limit);
    }
    double floor = floors[w];
    double x = trees.x()[w];
    double y = trees.y()[w];
    double mark = trees.mark()[w];
    for (int h = 0; h < found; h++) {
      int i = hits[h];
      double gap =
          potential.gap(
              model.distance(points.x()[i] - x, points.y()[i] - y, points.mark()[i], mark));
      if (gap < limit && walk.self()[i] != w) {
        walk.sink().add(i, species, Math.max(0, potential.atGap(gap) - floor));
      }
    }
  }
}
