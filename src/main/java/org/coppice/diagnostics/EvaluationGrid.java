package org.coppice.diagnostics;

import java.io.Serializable;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.coppice.base.BadInput;
import org.coppice.base.Numbers;
import org.coppice.gibbs.Model;
import org.coppice.gibbs.design.Regression;
import org.coppice.space.Box;
import org.coppice.space.Community;
import org.coppice.space.Grid;
import org.coppice.space.Plot;
import org.coppice.space.PolygonWindow;
import org.coppice.space.Raster;
import org.coppice.space.Window;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.Point;

/**
 * The square cells over one plot in which a model is evaluated.
 *
 * @param x for each cell, the place that stands for it: the centre of its part in the window
 * @param area of that part; 0 if the place would get no row in the fit
 */
public record EvaluationGrid(Grid grid, double[] x, double[] y, double[] area)
    implements Serializable {
  /** Each species' row is computed in each cell, so with many species there are fewer cells. */
  private static final double ROWS = 4e5;

  private static final double MIN_CELLS = 2500;
  private static final double MAX_CELLS = 20_000;
  private static final double MAX_VALUES = 5e7;

  /**
   * The canvas of each plot. If {@code side} is NaN it is chosen, in step with the cells of the
   * finest covariate so that its values are weighted exactly.
   */
  public static List<EvaluationGrid> of(Community community, Model model, double side) {
    double cells = Math.max(MIN_CELLS, Math.min(MAX_CELLS, ROWS / community.speciesCount()));
    double chosen = Double.isNaN(side) ? Math.sqrt(community.area() / cells) : side;
    double values =
        community.plots().stream().mapToDouble(plot -> plot.window().bounds().area()).sum()
            / (chosen * chosen)
            * community.speciesCount();
    if (values > MAX_VALUES) {
      throw new BadInput(
          "Cells of side "
              + Numbers.brief(chosen)
              + " give "
              + Numbers.brief(values)
              + " values over all species' maps. Set a larger diagnose.cell.");
    }
    return community.plots().stream()
        .map(plot -> of(plot, model, grid(plot, chosen, Double.isNaN(side))))
        .toList();
  }

  private static Grid grid(Plot plot, double wanted, boolean free) {
    Box box = plot.window().bounds();
    double side = wanted;
    double left = box.xmin();
    double low = box.ymin();
    Grid finest =
        plot.covariates().stream()
            .map(Raster::grid)
            .filter(grid -> Math.abs(grid.dx() / grid.dy() - 1) < 1e-9)
            .min(Comparator.comparingDouble(Grid::dx))
            .orElse(null);
    if (free && finest != null) {
      side =
          wanted > finest.dx()
              ? finest.dx() * Math.round(wanted / finest.dx())
              : finest.dx() / Math.round(finest.dx() / wanted);
      left =
          finest.extent().xmin() + side * Math.floor((left - finest.extent().xmin()) / side + 1e-9);
      low =
          finest.extent().ymin() + side * Math.floor((low - finest.extent().ymin()) / side + 1e-9);
    } else if (free) {
      side = box.width() / Math.max(1, Math.round(box.width() / wanted));
    }
    int nx = (int) Math.max(1, Math.ceil((box.xmax() - left) / side - 1e-9));
    int ny = (int) Math.max(1, Math.ceil((box.ymax() - low) / side - 1e-9));
    return new Grid(new Box(left, left + nx * side, low, low + ny * side), nx, ny);
  }

  private static EvaluationGrid of(Plot plot, Model model, Grid grid) {
    Window window = plot.window();
    double[] x = new double[grid.size()];
    double[] y = new double[grid.size()];
    double[] area = new double[grid.size()];
    for (int cell = 0; cell < area.length; cell++) {
      Box box = grid.box(cell % grid.nx(), cell / grid.nx()).intersection(window.bounds());
      x[cell] = (box.xmin() + box.xmax()) / 2;
      y[cell] = (box.ymin() + box.ymax()) / 2;
      area[cell] = box.area();
      if (window instanceof PolygonWindow
          && window.distanceToEdge(x[cell], y[cell]) < box.diagonal() / 2) {
        Geometry part = window.geometry().intersection(Window.of(box).geometry());
        area[cell] = part.getArea();
        if (area[cell] > 0) {
          Point inside = part.getInteriorPoint();
          x[cell] = inside.getX();
          y[cell] = inside.getY();
        }
      }
      if (!Regression.inFit(plot, model, x[cell], y[cell])) {
        area[cell] = 0;
      }
    }
    return new EvaluationGrid(grid, x, y, area);
  }

  /** The cells that count. */
  IntStream cells() {
    return IntStream.range(0, area.length).filter(cell -> area[cell] > 0);
  }
}
