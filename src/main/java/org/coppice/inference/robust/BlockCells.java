package org.coppice.inference.robust;

import java.io.Serializable;
import java.util.List;
import org.coppice.space.Box;
import org.coppice.space.Plot;
import org.coppice.space.Window;

/**
 * The lattice of cells over which a {@link BlockVariance} sums scores. A block is two cells across
 * and two up, so blocks overlap. A plot too small for two blocks is one cell.
 *
 * <p>Each plot's lattice is a torus: blocks that cross an edge go on at the opposite one. Joining
 * distant places adds independent scores, which leaves the variance unbiased. It also lets a window
 * that is far smaller than its bounding box wind round a lattice of bounded size.
 */
public final class BlockCells implements Serializable {
  private static final long serialVersionUID = 1L;

  /** A block's side is so many ranges, unless that gives too few or too many blocks. */
  private static final double RANGES = 4;

  private static final double FEWEST_BLOCKS = 12;
  private static final double MOST_BLOCKS = 48;

  /** A lattice has at most about so many cells for each that its window could fill. */
  private static final double SPARE = 2;

  private record Torus(int first, Box bounds, int columns, int rows, int nx, int ny)
      implements Serializable {}

  private final Torus[] plots;
  private final int size;

  /** Cells for scores that are dependent up to about {@code range}. */
  public BlockCells(List<Plot> all, double range) {
    double area = all.stream().mapToDouble(plot -> plot.window().area()).sum();
    double side =
        Math.max(
            Math.sqrt(area / MOST_BLOCKS),
            Math.min(RANGES * range, Math.sqrt(area / FEWEST_BLOCKS)));
    plots = new Torus[all.size()];
    int cells = 0;
    for (int plot = 0; plot < plots.length; plot++) {
      plots[plot] = torus(cells, all.get(plot).window(), side / 2);
      cells += size(plot);
    }
    size = cells;
  }

  private static Torus torus(int first, Window window, double side) {
    int columns = cellsAlong(window.bounds().width(), side);
    int rows = cellsAlong(window.bounds().height(), side);
    double enough = SPARE * Math.max(4, window.area() / (side * side));
    if ((double) columns * rows <= 2 * enough) {
      return new Torus(first, window.bounds(), columns, rows, columns, rows);
    }
    // Sides without a common factor spread a diagonal strip over the whole torus.
    int ny = Math.min(rows, (int) Math.ceil(Math.max(Math.sqrt(enough), enough / columns)));
    int nx = Math.min(columns, Math.max(ny + 1, (int) (enough / ny)));
    return new Torus(first, window.bounds(), columns, rows, nx, ny);
  }

  /** On a circle of two cells, both blocks would be the whole. */
  private static int cellsAlong(double length, double side) {
    int cells = (int) Math.min(Integer.MAX_VALUE, Math.round(length / side));
    return cells < 3 ? 1 : cells;
  }

  /** The number of cells in all plots. */
  public int size() {
    return size;
  }

  public int size(int plot) {
    return plots[plot].nx() * plots[plot].ny();
  }

  /** The number of a plot's first cell among all. Its others follow. */
  public int first(int plot) {
    return plots[plot].first();
  }

  /** The cell of a point, counted from its plot's first. */
  public int cell(int plot, double x, double y) {
    Torus torus = plots[plot];
    Box box = torus.bounds();
    return along((y - box.ymin()) / box.height(), torus.rows()) % torus.ny() * torus.nx()
        + along((x - box.xmin()) / box.width(), torus.columns()) % torus.nx();
  }

  private static int along(double share, int cells) {
    return Math.max(0, Math.min(cells - 1, (int) (share * cells)));
  }

  /**
   * The sum of K v_i v_j over all pairs of cells. K is 1 for a cell with itself, {@code weight} for
   * cells with a common side, and its square for those with a common corner. A weight of a half is
   * the share of a cell's blocks that also hold the other, which is Bartlett's kernel.
   */
  double quadraticForm(double[] values, double weight) {
    double sum = 0;
    for (Torus torus : plots) {
      double across = torus.nx() == 1 ? 0 : weight;
      double up = torus.ny() == 1 ? 0 : weight;
      for (int row = 0; row < torus.ny(); row++) {
        int own = torus.first() + row * torus.nx();
        int above = torus.first() + (row + 1) % torus.ny() * torus.nx();
        for (int i = 0; i < torus.nx(); i++) {
          int next = i + 1 == torus.nx() ? 0 : i + 1;
          double corners =
              values[own + i] * values[above + next] + values[own + next] * values[above + i];
          sum +=
              values[own + i]
                      * (values[own + i]
                          + 2 * across * values[own + next]
                          + 2 * up * values[above + i])
                  + 2 * across * up * corners;
        }
      }
    }
    return sum;
  }
}
