package org.coppice.inference.selection;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import org.coppice.space.Box;
import org.coppice.space.Community;
import org.coppice.space.Window;

/**
 * One block of a spatial cross-validation. The model is fitted to the rows outside the block, and
 * scored on those inside it that are at least a border from its sides.
 *
 * @param held the block, with the outer sides of outer blocks at infinity
 */
public record Fold(int plot, Box block, Box held, Box scored) implements Serializable {
  /**
   * Square blocks of so many borders a side lose half of their area (Rajala et al. 2018, Fig. 2).
   */
  private static final double BORDERS = 2 / (1 - Math.sqrt(0.5));

  /** Rajala's finest grid, 7 x 4. */
  private static final int MOST = 28;

  /**
   * The blocks of all plots that meet their window. {@code grid} is across and up, or empty to
   * choose.
   */
  static List<Fold> of(Community community, List<Integer> grid, double border) {
    double side = Math.max(BORDERS * border, Math.sqrt(community.area() / MOST));
    int least = community.plots().size() < 4 ? 2 : 1;
    List<Fold> folds = new ArrayList<>();
    for (int plot = 0; plot < community.plots().size(); plot++) {
      Window window = community.plots().get(plot).window();
      Box all = window.bounds();
      int across = grid.isEmpty() ? along(all.width(), all.height(), side, least) : grid.get(0);
      int up = grid.isEmpty() ? along(all.height(), all.width(), side, least) : grid.get(1);
      if (across * up == 1) {
        // A plot's intercepts cannot be fitted without any of its rows.
        across = all.width() >= all.height() ? 2 : 1;
        up = 3 - across;
      }
      for (int cell = 0; cell < across * up; cell++) {
        int i = cell % across;
        int j = cell / across;
        Box block =
            new Box(
                all.xmin() + all.width() * i / across,
                all.xmin() + all.width() * (i + 1) / across,
                all.ymin() + all.height() * j / up,
                all.ymin() + all.height() * (j + 1) / up);
        Box held =
            new Box(
                i == 0 ? Box.PLANE.xmin() : block.xmin(),
                i == across - 1 ? Box.PLANE.xmax() : block.xmax(),
                j == 0 ? Box.PLANE.ymin() : block.ymin(),
                j == up - 1 ? Box.PLANE.ymax() : block.ymax());
        Fold fold = new Fold(plot, block, held, block.grow(-border));
        if (area(block, window) > 0) {
          folds.add(fold);
        }
      }
    }
    return folds;
  }

  private static int along(double length, double breadth, double side, int least) {
    return (int) Math.max(2 * length > breadth ? least : 1, Math.round(length / side));
  }

  private static double area(Box box, Window window) {
    return box.width() <= 0 || box.height() <= 0
        ? 0
        : window.geometry().intersection(Window.of(box).geometry()).getArea();
  }

  /** The share of the block's area that its border takes. */
  public double lost(Community community) {
    Window window = community.plots().get(plot).window();
    return 1 - area(scored, window) / area(block, window);
  }

  boolean holds(int inPlot, double x, double y) {
    return inPlot == plot && held.owns(x, y);
  }

  boolean scores(int inPlot, double x, double y) {
    return holds(inPlot, x, y) && scored.contains(x, y);
  }
}
