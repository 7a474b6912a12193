package org.coppice.space;

import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleBinaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.prep.PreparedGeometry;
import org.locationtech.jts.geom.prep.PreparedGeometryFactory;

/**
 * The overlay of several rasters: a window's bounding box, cut into rectangles on which each raster
 * is constant. The rasters' grids may differ.
 */
public final class Mosaic implements Serializable {
  private static final long serialVersionUID = 1L;

  private final Window window;
  private final double[] xs;
  private final double[] ys;
  private transient volatile double @Nullable [] inside;

  public Mosaic(Window window, List<Raster> rasters) {
    this.window = window;
    Box box = window.bounds();
    List<Grid> grids = rasters.stream().map(Raster::grid).distinct().toList();
    xs =
        cuts(
            box.xmin(),
            box.xmax(),
            grids.stream()
                .flatMapToDouble(g -> IntStream.rangeClosed(0, g.nx()).mapToDouble(g::x)));
    ys =
        cuts(
            box.ymin(),
            box.ymax(),
            grids.stream()
                .flatMapToDouble(g -> IntStream.rangeClosed(0, g.ny()).mapToDouble(g::y)));
  }

  private static double[] cuts(double from, double to, DoubleStream edges) {
    return DoubleStream.concat(DoubleStream.of(from, to), edges.filter(e -> e > from && e < to))
        .sorted()
        .distinct()
        .toArray();
  }

  public Window window() {
    return window;
  }

  public int size() {
    return (xs.length - 1) * (ys.length - 1);
  }

  public Box box(int piece) {
    int column = piece % (xs.length - 1);
    int row = piece / (xs.length - 1);
    return new Box(xs[column], xs[column + 1], ys[row], ys[row + 1]);
  }

  /** The pieces that share a side with this one. */
  public IntStream beside(int piece) {
    int columns = xs.length - 1;
    return IntStream.of(
            piece % columns > 0 ? piece - 1 : -1,
            piece % columns < columns - 1 ? piece + 1 : -1,
            piece - columns,
            piece + columns)
        .filter(other -> other >= 0 && other < size());
  }

  /** The piece that holds a point, or the nearest. */
  public int piece(double x, double y) {
    return interval(ys, y) * (xs.length - 1) + interval(xs, x);
  }

  private static int interval(double[] cuts, double value) {
    int found = Arrays.binarySearch(cuts, value);
    return Math.max(0, Math.min(cuts.length - 2, found < 0 ? -found - 2 : found));
  }

  /** The value on each piece of one of the rasters. */
  public double[] values(Raster raster) {
    return values(raster::at);
  }

  /** The value of a function of x and y at the centre of each piece. */
  public double[] values(DoubleBinaryOperator function) {
    double[] values = new double[size()];
    Arrays.setAll(
        values,
        piece -> {
          Box box = box(piece);
          return function.applyAsDouble(
              (box.xmin() + box.xmax()) / 2, (box.ymin() + box.ymax()) / 2);
        });
    return values;
  }

  /** The area of each piece that lies in the window. */
  public double[] inside() {
    double[] areas = inside;
    if (areas == null) {
      areas = new double[size()];
      if (window instanceof RectangleWindow) {
        Arrays.setAll(areas, piece -> box(piece).area());
      } else {
        PreparedGeometry outline = PreparedGeometryFactory.prepare(window.geometry());
        Arrays.setAll(areas, piece -> overlap(outline, box(piece)));
      }
      inside = areas;
    }
    return areas;
  }

  private static double overlap(PreparedGeometry outline, Box box) {
    Geometry piece =
        outline
            .getGeometry()
            .getFactory()
            .toGeometry(new Envelope(box.xmin(), box.xmax(), box.ymin(), box.ymax()));
    if (outline.covers(piece)) {
      return box.area();
    }
    return outline.intersects(piece) ? outline.getGeometry().intersection(piece).getArea() : 0;
  }
}
