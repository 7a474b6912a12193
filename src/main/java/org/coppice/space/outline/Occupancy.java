package org.coppice.space.outline;

import java.util.BitSet;
import java.util.List;
import org.coppice.space.Box;
import org.coppice.space.Grid;
import org.coppice.space.Window;
import org.coppice.space.outline.OccupiedCells.Cell;

/**
 * A quadrat count that shows cheaply when points fill a window, which spares their {@link Hull}.
 */
public final class Occupancy {
  /** A random pattern leaves under 1% of such quadrats empty. */
  private static final double POINTS_IN_QUADRAT = 5;

  private Occupancy() {}

  /** The share of the window's quadrats that hold no point, or 1 if it is too thin to have any. */
  public static double emptyShare(List<Cell> cells, Window window) {
    Box box = window.bounds();
    double quadrats = cells.size() / POINTS_IN_QUADRAT * Math.min(16, box.area() / window.area());
    Grid grid = Grid.ofAbout(box, Math.max(1, quadrats));
    BitSet occupied = new BitSet(grid.size());
    cells.stream()
        .filter(cell -> box.contains(cell.x(), cell.y()))
        .forEach(cell -> occupied.set(grid.cell(cell.x(), cell.y())));
    int inside = 0;
    int empty = 0;
    for (int k = 0; k < grid.size(); k++) {
      int row = k / grid.nx();
      if (window.contains(grid.x(k % grid.nx() + 0.5), grid.y(row + 0.5))) {
        inside++;
        empty += occupied.get(k) ? 0 : 1;
      }
    }
    return inside == 0 ? 1 : empty / (double) inside;
  }
}
