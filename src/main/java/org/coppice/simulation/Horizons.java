package org.coppice.simulation;

import java.util.Arrays;

/**
 * For each cell of a grid, and for each square of 2, 4, 8... cells, a distance beyond which a new
 * neighbour cannot matter to any tree in it. A search for the trees that a point matters to then
 * looks only where they are, even if some trees elsewhere see very far.
 */
final class Horizons {
  /** Looks through one cell, and gives the true horizon of its trees. */
  @FunctionalInterface
  interface Visitor {
    double visit(int cell);
  }

  private static final double NOBODY = -1;

  private final Cells grid;
  private final double[][] levels;

  Horizons(Cells grid) {
    this.grid = grid;
    levels = new double[33 - Integer.numberOfLeadingZeros(Math.max(grid.nx, grid.ny) - 1)][];
    for (int level = 0; level < levels.length; level++) {
      levels[level] = new double[across(grid.nx, level) * across(grid.ny, level)];
      Arrays.fill(levels[level], NOBODY);
    }
  }

  private static int across(int cells, int level) {
    return ((cells - 1) >> level) + 1;
  }

  /**
   * Notes that a tree at this place sees so far. Horizons that have shrunk are found by later
   * searches.
   */
  void raise(double x, double y, double horizon) {
    int column = grid.column(x);
    int row = grid.row(y);
    for (int level = 0; level < levels.length; level++) {
      int square = (row >> level) * across(grid.nx, level) + (column >> level);
      if (levels[level][square] >= horizon) {
        return;
      }
      levels[level][square] = horizon;
    }
  }

  /** Visits each cell that may hold a tree to which the point matters. */
  void search(double x, double y, Visitor visitor) {
    int top = levels.length - 1;
    levels[top][0] =
        top == 0 ? visitor.visit(0) : search(top - 1, 0, 0, x - grid.xmin, y - grid.ymin, visitor);
  }

  /** Searches up to four squares, from the one at this column and row, and gives their horizon. */
  private double search(
      int level, int firstColumn, int firstRow, double x, double y, Visitor visitor) {
    double[] horizons = levels[level];
    int columns = across(grid.nx, level);
    int rows = across(grid.ny, level);
    double side = grid.side * (1 << level);
    double half = side / 2 * (1 + 1e-9);
    double most = NOBODY;
    for (int row = firstRow; row < Math.min(rows, firstRow + 2); row++) {
      double dy = beyond(Math.abs(y - (row + 0.5) * side) - half);
      for (int column = firstColumn; column < Math.min(columns, firstColumn + 2); column++) {
        double dx = beyond(Math.abs(x - (column + 0.5) * side) - half);
        int square = row * columns + column;
        double horizon = horizons[square];
        if (dx * dx + dy * dy <= horizon * Math.abs(horizon)) {
          horizon =
              level == 0
                  ? visitor.visit(square)
                  : search(level - 1, 2 * column, 2 * row, x, y, visitor);
          horizons[square] = horizon;
        }
        most = horizon > most ? horizon : most;
      }
    }
    return most;
  }

  /** The positive part, without a branch. */
  private static double beyond(double value) {
    return (value + Math.abs(value)) / 2;
  }
}
