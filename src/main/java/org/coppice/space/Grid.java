package org.coppice.space;

import java.io.Serializable;

/** A regular grid of cells over a box, numbered with x fastest and y ascending. */
public record Grid(Box extent, int nx, int ny) implements Serializable {
  /** The grid of nearly square cells whose number is closest to {@code cells}. */
  public static Grid ofAbout(Box extent, double cells) {
    double columns = Math.sqrt(cells * extent.width() / extent.height());
    int nx = (int) Math.max(1, Math.round(Math.min(columns, cells)));
    return new Grid(extent, nx, (int) Math.max(1, Math.round(cells / nx)));
  }

  public int size() {
    return nx * ny;
  }

  public double dx() {
    return extent.width() / nx;
  }

  public double dy() {
    return extent.height() / ny;
  }

  /** The column that holds x, or the nearest. A point on a cell's edge takes the upper cell. */
  public int column(double x) {
    return Math.max(0, Math.min(nx - 1, (int) Math.floor((x - extent.xmin()) / dx())));
  }

  /** The row that holds y, as {@link #column}. */
  public int row(double y) {
    return Math.max(0, Math.min(ny - 1, (int) Math.floor((y - extent.ymin()) / dy())));
  }

  public int cell(double x, double y) {
    return row(y) * nx + column(x);
  }

  /** The x at so many columns from the left edge: a centre is at {@code column + 0.5}. */
  public double x(double columns) {
    return extent.xmin() + columns * dx();
  }

  /** The y at so many rows from the lower edge. */
  public double y(double rows) {
    return extent.ymin() + rows * dy();
  }

  public Box box(int column, int row) {
    return new Box(x(column), x(column + 1.0), y(row), y(row + 1.0));
  }
}
