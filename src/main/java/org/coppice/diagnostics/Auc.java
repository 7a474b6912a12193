package org.coppice.diagnostics;

import java.io.Serializable;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/**
 * The area under the ROC curve of one species' intensity (Baddeley, Rubak and Turner 2015, section
 * 6.7.3): the chance that it is higher at a random tree than at a uniform place, with ties counting
 * half. This holds the ranked cells. Each tree adds its rank among them to a {@link Sum}.
 */
final class Auc implements Serializable {
  private static final long serialVersionUID = 1L;

  /** The fit itself, among the numbers of the folds. */
  private static final int FITTED = -1;

  private record Cell(double value, double area) {}

  /**
   * The cells' values in rising order, and the area of the cells before each and after the last.
   */
  private record Ranking(double[] values, double[] below) implements Serializable {
    static Ranking of(List<Cell> cells) {
      cells.sort(Comparator.comparingDouble(Cell::value).thenComparingDouble(Cell::area));
      double[] below = new double[cells.size() + 1];
      for (int k = 0; k < cells.size(); k++) {
        below[k + 1] = below[k] + cells.get(k).area;
      }
      return new Ranking(cells.stream().mapToDouble(Cell::value).toArray(), below);
    }

    /** The share of the area with a lower value, and half of that with the same. */
    double rank(double value) {
      return (below[lower(value)] + below[lower(Math.nextUp(value))]) / 2 / below[values.length];
    }

    private int lower(double value) {
      int from = 0;
      int to = values.length;
      while (from < to) {
        int middle = (from + to) >>> 1;
        if (values[middle] < value) {
          from = middle + 1;
        } else {
          to = middle;
        }
      }
      return from;
    }
  }

  /** The ranks of some trees, summed in fixed point so that their order cannot matter. */
  record Ranks(BigInteger sum, long trees) implements Serializable {
    private static final Ranks NONE = new Ranks(BigInteger.ZERO, 0);
    private static final double UNIT = 0x1p-60;

    /** With one more tree, unless its rank is NaN. */
    Ranks plus(double rank) {
      return Double.isNaN(rank)
          ? this
          : plus(new Ranks(BigInteger.valueOf(Math.round(rank / UNIT)), 1));
    }

    Ranks plus(Ranks other) {
      return new Ranks(sum.add(other.sum), trees + other.trees);
    }

    /** The AUC. NaN without trees or cells that have a value. */
    double mean() {
      return sum.doubleValue() * UNIT / trees;
    }
  }

  /**
   * The ranks in the fit, and in the refits that held the trees out. There a tree is compared with
   * its own fold's cells alone, since each refit has its own intercept.
   */
  record Sum(Ranks fitted, Ranks heldOut) implements Serializable {
    static final Sum NONE = new Sum(Ranks.NONE, Ranks.NONE);

    Sum plus(Sum other) {
      return new Sum(fitted.plus(other.fitted), heldOut.plus(other.heldOut));
    }
  }

  private final BlockFolds folds;
  private final Map<Integer, Ranking> rankings = new HashMap<>();

  /** Ranks the cells of these surfaces. */
  Auc(List<Surface> surfaces, List<EvaluationGrid> canvases, BlockFolds folds) {
    this.folds = folds;
    Map<Integer, List<Cell>> cells = new TreeMap<>();
    for (Surface surface : surfaces) {
      for (int place = 0; place < surface.size(); place++) {
        if (!surface.isTree(place)) {
          double area = canvases.get(surface.plot()).area()[surface.cell()[place]];
          add(cells, FITTED, new Cell(surface.fitted()[place], area));
          add(cells, fold(surface, place), new Cell(surface.heldOut()[place], area));
        }
      }
    }
    cells.forEach((fold, own) -> rankings.put(fold, Ranking.of(own)));
  }

  private static void add(Map<Integer, List<Cell>> cells, int fold, Cell cell) {
    if (Double.isFinite(cell.value)) {
      cells.computeIfAbsent(fold, key -> new ArrayList<>()).add(cell);
    }
  }

  private int fold(Surface surface, int place) {
    return folds.at(surface.plot(), surface.x()[place], surface.y()[place]);
  }

  /** The ranks of a surface's trees. */
  Sum of(Surface surface) {
    Ranks fitted = Ranks.NONE;
    Ranks heldOut = Ranks.NONE;
    for (int place = 0; place < surface.size(); place++) {
      if (surface.isTree(place)) {
        fitted = fitted.plus(rank(FITTED, surface.fitted()[place]));
        heldOut = heldOut.plus(rank(fold(surface, place), surface.heldOut()[place]));
      }
    }
    return new Sum(fitted, heldOut);
  }

  private double rank(int fold, double value) {
    Ranking ranking = rankings.get(fold);
    return ranking == null || !Double.isFinite(value) ? Double.NaN : ranking.rank(value);
  }
}
