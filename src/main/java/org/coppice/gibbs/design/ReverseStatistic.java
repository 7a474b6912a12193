package org.coppice.gibbs.design;

import static org.coppice.simd.BatchKernels.ANNULUS;
import static org.coppice.simd.BatchKernels.MOST_POINTS;

import java.util.Arrays;
import org.coppice.gibbs.Model;
import org.coppice.gibbs.Potential;
import org.coppice.regression.Block;
import org.coppice.simd.BatchKernels;
import org.coppice.space.Points;
import org.coppice.space.Span;
import org.coppice.space.index.KdTree;

/**
 * The reverse part of rows: what each neighbour's statistic gains from the point. A neighbour w
 * gains max(0, f(u, w) - q), where q is the weakest potential that counts for w without u. The
 * neighbours are filtered on the way down a tree of the points, each by the annulus in which it can
 * gain. The pairs that remain are listed, so that f is evaluated on full vectors. An entry takes
 * its gains in the order of the trees, which no tile changes.
 */
final class ReverseStatistic {
  /** The neighbours whose pairs are listed together. */
  private static final int SLICE = 128;

  /**
   * Where the gains go.
   *
   * @param firstRow among these blocks, the row of the first point
   * @param firstColumn the column for the neighbours of species 0
   */
  record Target(Block[] blocks, int firstRow, int firstColumn) {}

  private final Model model;
  private final Points trees;
  private final BatchKernels kernels;

  /** The trees that can gain, with the annulus and the q of each. */
  private final int[] gainers;

  private final double[] annuli;
  private final double[] floors;

  /** For each step of the descent, indexes into {@link #gainers}. */
  private int[][] lists = new int[0][];

  /** For each element of those lists, a bit for each box below that its annulus meets. */
  private int[][] boxesMet = new int[0][];

  private final double[] x = new double[MOST_POINTS];
  private final double[] y = new double[MOST_POINTS];
  private final int[] inside = new int[SLICE];

  /** Each pair's gainer times {@code MOST_POINTS}, plus the place of its point in the leaf. */
  private final int[] pairs = new int[(SLICE + 1) * MOST_POINTS];

  private final double[] values = new double[pairs.length];
  private final double[] markSums;

  ReverseStatistic(Model model, Points trees, BatchKernels kernels) {
    this.model = model;
    this.trees = trees;
    this.kernels = kernels;
    gainers = new int[trees.size()];
    annuli = new double[ANNULUS * trees.size()];
    floors = new double[BatchKernels.padded(trees.size())];
    markSums = new double[model.marked() ? pairs.length : 0];
  }

  private record Walk(
      KdTree points,
      int[] self,
      Potential potential,
      double[] limits,
      double[][][] columns,
      Target target) {}

  /**
   * Adds every gain from points of one species.
   *
   * @param self for each point's index, the tree that it is, or -1
   * @param potentials between that species and each other
   * @param firstTree where each species starts among the trees, and last their number
   * @param limits for each tree, from {@link ForwardStatistic#limits}
   */
  void scatter(
      KdTree points,
      int[] self,
      Potential[] potentials,
      int[] firstTree,
      double[] limits,
      Target target) {
    if (points.indexes().length == 0) {
      return;
    }
    int levels = 0;
    while ((long) kernels.batch() << levels < points.indexes().length) {
      levels++;
    }
    int depth = levels / kernels.stride() + 1;
    if (lists.length <= depth) {
      lists = new int[depth + 1][trees.size()];
      boxesMet = new int[depth][trees.size()];
    }
    Span marks = model.marked() ? Span.of(points.points().mark()) : new Span(1, 1);
    int[] ownTrees = new int[points.indexes().length];
    Arrays.setAll(ownTrees, i -> self[points.indexes()[i]]);
    double[][][] columns = new double[target.blocks().length][][];
    Arrays.setAll(columns, k -> target.blocks()[k].columns());
    // Species with the same potential, as all usually have, go down the tree together.
    int from = 0;
    for (int to = 1; to <= potentials.length; to++) {
      if (to == potentials.length || !potentials[to].equals(potentials[from])) {
        Walk walk = new Walk(points, ownTrees, potentials[from], limits, columns, target);
        descend(
            walk,
            Descendants.of(1, levels, kernels.stride()),
            0,
            listGainers(walk, marks, firstTree[from], firstTree[to]));
        from = to;
      }
    }
  }

  private int listGainers(Walk walk, Span marks, int from, int to) {
    Potential potential = walk.potential();
    double slack = CandidateSearch.SLACK * potential.peak();
    int size = 0;
    for (int w = from; w < to; w++) {
      double limit = walk.limits()[w];
      if (limit > 0) {
        double inner = Math.max(0, Math.max(potential.near(), potential.peak() - limit) - slack);
        double outer = Math.min(potential.far(), potential.peak() + limit);
        if (model.marked()) {
          inner /= model.scaled(1, marks.least(), trees.mark()[w]);
          outer /= model.scaled(1, marks.most(), trees.mark()[w]);
        }
        annuli[ANNULUS * size] = trees.x()[w];
        annuli[ANNULUS * size + 1] = trees.y()[w];
        annuli[ANNULUS * size + 2] = inner * inner * (1 - CandidateSearch.SLACK);
        annuli[ANNULUS * size + 3] = outer * outer * (1 + CandidateSearch.SLACK);
        floors[size] = limit;
        gainers[size] = w;
        lists[0][size] = size;
        size++;
      }
    }
    potential.atGaps(floors, size, kernels);
    return size;
  }

  private void descend(Walk walk, Descendants nodes, int depth, int size) {
    KdTree points = walk.points();
    int[] list = lists[depth];
    int[] kept = lists[depth + 1];
    int[] met = boxesMet[depth];
    kernels.meetAnnuli(nodes.boxes(points), nodes.count(), annuli, list, size, met);
    for (int i = 0; i < nodes.count(); i++) {
      int node = nodes.first() + i;
      int length = keep(list, size, met, i, kept);
      if (length > 0 && nodes.remaining() == 0) {
        visit(walk, points.start(node), points.end(node) - points.start(node), kept, length);
      } else if (length > 0) {
        descend(walk, Descendants.of(node, nodes.remaining(), kernels.stride()), depth + 1, length);
      }
    }
  }

  private static int keep(int[] list, int size, int[] met, int bit, int[] kept) {
    int length = 0;
    for (int k = 0; k < size; k++) {
      kept[length] = list[k];
      length += (met[k] >>> bit) & 1;
    }
    return length;
  }

  private void visit(Walk walk, int start, int count, int[] list, int size) {
    int width = BatchKernels.padded(count);
    System.arraycopy(walk.points().points().x(), start, x, 0, count);
    System.arraycopy(walk.points().points().y(), start, y, 0, count);
    Arrays.fill(x, count, width, Double.NaN);
    for (int from = 0; from < size; from += SLICE) {
      int to = Math.min(size, from + SLICE);
      kernels.inAnnuli(x, y, width, annuli, list, from, to, inside);
      int found = listPairs(list, from, to);
      measure(walk, start, found);
      kernels.gaps(values, markSums, found, walk.potential().band());
      if (model.marked()) {
        dropBeyondLimits(walk.limits(), found);
      }
      walk.potential().atGaps(values, found, kernels);
      addGains(walk, start, found);
    }
  }

  /** It lists four bits at a time, whether they are there or not, which saves most branches. */
  private int listPairs(int[] list, int from, int to) {
    int[] listed = pairs;
    int found = 0;
    for (int k = from; k < to; k++) {
      int bits = inside[k - from];
      int base = list[k] * MOST_POINTS;
      int at = found;
      found += Integer.bitCount(bits);
      do {
        for (int next = 0; next < 4; next++) {
          listed[at + next] = base + Integer.numberOfTrailingZeros(bits);
          bits &= bits - 1;
        }
        at += 4;
      } while (bits != 0);
    }
    return found;
  }

  /** The squared distance of each pair. A tree is infinitely far from itself. */
  private void measure(Walk walk, int start, int found) {
    int[] self = walk.self();
    for (int h = 0; h < found; h++) {
      int gainer = gainerOf(pairs[h]);
      int point = pointOf(pairs[h]);
      double dx = x[point] - annuli[ANNULUS * gainer];
      double dy = y[point] - annuli[ANNULUS * gainer + 1];
      values[h] =
          self[start + point] == gainers[gainer] ? Double.POSITIVE_INFINITY : dx * dx + dy * dy;
    }
    double[] marks = walk.points().points().mark();
    for (int h = 0; model.marked() && h < found; h++) {
      markSums[h] = marks[start + pointOf(pairs[h])] + trees.mark()[gainers[gainerOf(pairs[h])]];
    }
  }

  /** With marks an annulus is as wide as the tile's marks need, so it cannot decide who gains. */
  private void dropBeyondLimits(double[] limits, int found) {
    for (int h = 0; h < found; h++) {
      if (values[h] >= limits[gainers[gainerOf(pairs[h])]]) {
        values[h] = Double.POSITIVE_INFINITY;
      }
    }
  }

  private void addGains(Walk walk, int start, int found) {
    double[][][] columns = walk.columns();
    int[] species = trees.species();
    int firstRow = walk.target().firstRow() + start;
    int firstColumn = walk.target().firstColumn();
    for (int h = 0; h < found; h++) {
      int gainer = gainerOf(pairs[h]);
      int row = firstRow + pointOf(pairs[h]);
      double gain = values[h] - floors[gainer];
      columns[row / Block.ROWS][firstColumn + species[gainers[gainer]]][row % Block.ROWS] +=
          0.5 * (gain + Math.abs(gain));
    }
  }

  private static int gainerOf(int pair) {
    return pair >>> Integer.numberOfTrailingZeros(MOST_POINTS);
  }

  private static int pointOf(int pair) {
    return pair & (MOST_POINTS - 1);
  }
}
