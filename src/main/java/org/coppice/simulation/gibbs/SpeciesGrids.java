package org.coppice.simulation.gibbs;

import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.coppice.gibbs.Model;
import org.coppice.gibbs.Potential;
import org.coppice.space.index.DynamicGrid;

/**
 * A grid index for each species, with cells that suit its density, for finding a point's strongest
 * neighbours during simulation.
 */
final class SpeciesGrids {
  private static final double TREES_PER_CELL = 4;

  private final PlotModel model;
  private final Model metric;
  private final double[] largestMarks;
  private final DynamicGrid[] cells;
  private long looks;

  /** Empty grids for about so many trees of each species. */
  SpeciesGrids(PlotModel model, IntUnaryOperator counts) {
    this.model = model;
    metric = model.model();
    largestMarks = model.largestMarks();
    cells =
        IntStream.range(0, model.speciesCount())
            .mapToObj(
                a ->
                    new DynamicGrid(
                        model.bounds(),
                        DynamicGrid.side(model.bounds(), counts.applyAsInt(a) / TREES_PER_CELL)))
            .toArray(DynamicGrid[]::new);
  }

  DynamicGrid of(int species) {
    return cells[species];
  }

  /** The trees that all searches so far have looked at. */
  long looks() {
    return looks;
  }

  double largestMark(int species) {
    return largestMarks[species];
  }

  /**
   * Puts into {@code best[from..from + n)}, in rising order, the n least gaps above a floor from a
   * point to trees of a species; infinity where there are too few. The square of cells grows until
   * no tree outside it can have a lesser gap.
   *
   * @param self a tree to pass over
   */
  void strongest(
      int species,
      Potential potential,
      int self,
      double x,
      double y,
      double mark,
      double floor,
      double[] best,
      int from,
      int n) {
    DynamicGrid grid = cells[species];
    int last = from + n - 1;
    for (int k = from; k <= last; k++) {
      best[k] = Double.POSITIVE_INFINITY;
    }
    double stretch = model.stretch(mark, largestMarks[species]);
    double farthest = potential.far() * stretch;
    double radius =
        Math.min(farthest, (potential.peak() + Math.max(0, floor)) * stretch + grid.side / 2);
    double limit = farthest * farthest;
    int doneLeft = 0;
    int doneRight = -1;
    int doneBottom = 0;
    int doneTop = -1;
    while (true) {
      int left = grid.column(x - radius);
      int right = grid.column(x + radius);
      int bottom = grid.row(y - radius);
      int top = grid.row(y + radius);
      for (int row = bottom; row <= top; row++) {
        boolean partlyDone = row >= doneBottom && row <= doneTop;
        for (int column = left; column <= right; column++) {
          if (partlyDone && column >= doneLeft && column <= doneRight) {
            continue;
          }
          int end = grid.used[row * grid.nx + column];
          looks += end / DynamicGrid.STRIDE;
          double[] bucket = grid.buckets[row * grid.nx + column];
          for (int at = 0; at < end; at += DynamicGrid.STRIDE) {
            double dx = bucket[at] - x;
            double dy = bucket[at + 1] - y;
            if (dx * dx + dy * dy > limit) {
              continue;
            }
            double gap = potential.gap(metric.distance(dx, dy, mark, bucket[at + 2]));
            if (gap < best[last] && gap > floor && bucket[at + 3] != self) {
              insert(gap, best, from, last);
              double needed = Math.min(farthest, (potential.peak() + best[last]) * stretch);
              limit = needed * needed;
            }
          }
        }
      }
      boolean whole = left == 0 && bottom == 0 && right == grid.nx - 1 && top == grid.ny - 1;
      double needed = Math.min(farthest, (potential.peak() + best[last]) * stretch);
      if (whole || needed <= radius) {
        return;
      }
      radius = Math.min(needed, 1.5 * radius + grid.side);
      doneLeft = left;
      doneRight = right;
      doneBottom = bottom;
      doneTop = top;
    }
  }

  /** Puts a gap into a rising list, from which the last falls out. */
  static void insert(double gap, double[] list, int first, int last) {
    int k = last;
    for (; k > first && list[k - 1] > gap; k--) {
      list[k] = list[k - 1];
    }
    list[k] = gap;
  }
}
