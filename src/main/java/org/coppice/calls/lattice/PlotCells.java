package org.coppice.calls.lattice;

import java.io.Serializable;
import org.coppice.space.Box;

/**
 * The square cells over one plot's bounding box. They are numbered from {@code first}, with x
 * fastest.
 */
public record PlotCells(int first, int nx, int ny, Box bounds, double side)
    implements Serializable {
  static PlotCells over(Box bounds, double side, int first) {
    return new PlotCells(
        first, cells(bounds.width(), side), cells(bounds.height(), side), bounds, side);
  }

  private static int cells(double length, double side) {
    return (int) Math.max(1, Math.ceil(length / side - 1e-6));
  }

  public int end() {
    return first + nx * ny;
  }

  /** The cell of a point that is given in cells from the panel's corner. */
  int cell(double x, double y) {
    return first
        + Math.max(0, Math.min(ny - 1, (int) y)) * nx
        + Math.max(0, Math.min(nx - 1, (int) x));
  }

  /** The part of a cell that lies in the bounding box. */
  Box box(int column, int row) {
    double x = bounds.xmin() + column * side;
    double y = bounds.ymin() + row * side;
    return new Box(x, x + side, y, y + side).intersection(bounds);
  }
}
