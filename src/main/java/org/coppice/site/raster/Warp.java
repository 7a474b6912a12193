package org.coppice.site.raster;

import java.util.List;
import java.util.stream.IntStream;
import org.coppice.base.BadInput;
import org.coppice.gis.Reprojection;
import org.coppice.space.Box;
import org.coppice.space.Grid;
import org.coppice.space.Raster;
import org.coppice.storage.InputLimits;
import org.locationtech.jts.geom.Coordinate;

/**
 * Resampling of maps from another reference system on to square cells around a window. Numbers are
 * interpolated bilinearly, and classes come from the nearest cell.
 */
final class Warp {
  /** Cells around the window, so that slopes can be taken at its edge. */
  private static final int MARGIN = 2;

  private Warp() {}

  static List<MapLayer> of(
      List<MapLayer> layers, Reprojection way, Box window, String path, InputLimits limits) {
    Grid from = layers.get(0).raster().grid();
    Reprojection back = way.inverse();
    double side = side(from, way, window, path);
    double left = Math.floor(window.xmin() / side) - MARGIN;
    double bottom = Math.floor(window.ymin() / side) - MARGIN;
    double nx = Math.ceil(window.xmax() / side) + MARGIN - left;
    double ny = Math.ceil(window.ymax() / side) + MARGIN - bottom;
    limits.checkRaster(path, nx * ny * layers.size());
    Grid onto =
        new Grid(
            new Box(left * side, (left + nx) * side, bottom * side, (bottom + ny) * side),
            (int) nx,
            (int) ny);
    double[][] values = new double[layers.size()][onto.size()];
    for (int cell = 0; cell < onto.size(); cell++) {
      int row = cell / onto.nx();
      Coordinate at = within(from, back.apply(onto.x(cell % onto.nx() + 0.5), onto.y(row + 0.5)));
      for (int k = 0; k < values.length; k++) {
        values[k][cell] = sample(layers.get(k), at);
      }
    }
    return IntStream.range(0, values.length)
        .mapToObj(
            k ->
                new MapLayer(
                    layers.get(k).name(),
                    new Raster(onto, values[k]),
                    layers.get(k).classes(),
                    "resampled"))
        .toList();
  }

  /** The shorter side of the map's cell at the middle of the window. */
  private static double side(Grid from, Reprojection way, Box window, String path) {
    Coordinate middle =
        new Coordinate((window.xmin() + window.xmax()) / 2, (window.ymin() + window.ymax()) / 2);
    Coordinate at = way.inverse().apply(middle.x, middle.y);
    Coordinate here = way.apply(at.x, at.y);
    double side =
        Math.min(
            here.distance(way.apply(at.x + from.dx(), at.y)),
            here.distance(way.apply(at.x, at.y + from.dy())));
    if (!(side > 0)) {
      throw new BadInput(
          path
              + " cannot be projected on to the window "
              + window
              + ". Check that crs is the system of the window and the trees.");
    }
    return side;
  }

  /** A map of the world may count its longitudes from 0 to 360. */
  private static Coordinate within(Grid grid, Coordinate at) {
    Box extent = grid.extent();
    return at.x < 0 && at.x < extent.xmin() && extent.xmax() > 180 && extent.xmax() <= 361
        ? new Coordinate(at.x + 360, at.y)
        : at;
  }

  /** No data where the nearest cell has none. Other cells without data get no weight. */
  private static double sample(MapLayer layer, Coordinate at) {
    Raster raster = layer.raster();
    Grid grid = raster.grid();
    double nearest = grid.extent().contains(at.x, at.y) ? raster.at(at.x, at.y) : Double.NaN;
    if (Double.isNaN(nearest) || !layer.classes().isEmpty()) {
      return nearest;
    }
    double u = (at.x - grid.extent().xmin()) / grid.dx() - 0.5;
    double v = (at.y - grid.extent().ymin()) / grid.dy() - 0.5;
    double sum = 0;
    double weights = 0;
    for (int row = Math.max(0, (int) v); row < Math.min(v + 1, grid.ny()); row++) {
      for (int column = Math.max(0, (int) u); column < Math.min(u + 1, grid.nx()); column++) {
        double value = raster.values()[row * grid.nx() + column];
        if (!Double.isNaN(value)) {
          double weight = (1 - Math.abs(u - column)) * (1 - Math.abs(v - row));
          // Summing differences leaves a constant map exactly constant.
          sum += weight * (value - nearest);
          weights += weight;
        }
      }
    }
    return nearest + sum / weights;
  }
}
