package org.coppice.gibbs;

import org.coppice.space.Box;
import org.coppice.space.PointTree;
import org.coppice.space.Points;
import org.coppice.space.Span;

/**
 * One tree's strongest neighbours of one species, with their identities, which rows do not need.
 */
final class Ranking {
  private final Model model;
  private final Points trees;
  private final PointTree candidates;
  private final Potential potential;
  private final Span marks;
  private final int wanted;
  private final int[] neighbours;
  private final double[] gaps;
  private int count;

  /** Finds up to {@code wanted} of the candidates, which are some of the trees. */
  Ranking(Model model, Points trees, PointTree candidates, Potential potential, long wanted) {
    this.model = model;
    this.trees = trees;
    this.candidates = candidates;
    this.potential = potential;
    marks = model.marked() ? Span.of(candidates.points().mark()) : new Span(1, 1);
    this.wanted = (int) Math.min(wanted, candidates.indexes().length + 3L);
    neighbours = new int[this.wanted];
    gaps = new double[this.wanted];
  }

  /**
   * Finds a tree's neighbours and gives their number. They are in order, unless 3 more are wanted
   * than exist.
   */
  int of(int tree) {
    count = 0;
    if (candidates.indexes().length > 0) {
      search(tree, 1, bound(tree, 1));
    }
    return count;
  }

  int neighbour(int rank) {
    return neighbours[rank];
  }

  /** The potential to the neighbour of this rank, or 0 if there is none. */
  double value(long rank) {
    return rank < count ? potential.atGap(gaps[(int) rank]) : 0;
  }

  private double limit() {
    // One neighbour is as good as another under a flat potential.
    return count < wanted
        ? Double.POSITIVE_INFINITY
        : potential.shape() == Shape.FLAT ? Double.NEGATIVE_INFINITY : gaps[count - 1];
  }

  /** No candidate under the node has a lesser gap. */
  private double bound(int tree, int node) {
    Box box = candidates.box(node);
    double least =
        model.scaled(
                Math.sqrt(box.nearestSquared(trees.x()[tree], trees.y()[tree])),
                marks.most(),
                trees.mark()[tree])
            * (1 - Strongest.SLACK);
    if (least > potential.far()) {
      return Double.POSITIVE_INFINITY;
    }
    if (least >= potential.peak()) {
      return least - potential.peak();
    }
    double most =
        model.scaled(
                Math.sqrt(box.farthestSquared(trees.x()[tree], trees.y()[tree])),
                marks.least(),
                trees.mark()[tree])
            * (1 + Strongest.SLACK);
    return most < potential.near()
        ? Double.POSITIVE_INFINITY
        : Math.max(least - potential.peak(), potential.peak() - most);
  }

  private void search(int tree, int node, double bound) {
    if (bound >= limit()) {
      return;
    }
    if (candidates.isLeaf(node)) {
      scan(tree, node);
      return;
    }
    double left = bound(tree, 2 * node);
    double right = bound(tree, 2 * node + 1);
    search(tree, left <= right ? 2 * node : 2 * node + 1, Math.min(left, right));
    search(tree, left <= right ? 2 * node + 1 : 2 * node, Math.max(left, right));
  }

  private void scan(int tree, int node) {
    Points own = candidates.points();
    boolean ranked = potential.shape() != Shape.FLAT && wanted < own.size() + 3;
    for (int i = candidates.start(node); i < candidates.end(node); i++) {
      double gap =
          potential.gap(
              model.distance(
                  own.x()[i] - trees.x()[tree],
                  own.y()[i] - trees.y()[tree],
                  own.mark()[i],
                  trees.mark()[tree]));
      if (gap < limit() && candidates.indexes()[i] != tree) {
        int k = count < wanted ? count++ : count - 1;
        for (; ranked && k > 0 && gaps[k - 1] > gap; k--) {
          gaps[k] = gaps[k - 1];
          neighbours[k] = neighbours[k - 1];
        }
        gaps[k] = gap;
        neighbours[k] = candidates.indexes()[i];
      }
    }
  }
}
