package org.coppice.space;

import java.util.Arrays;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.prep.PreparedGeometry;
import org.locationtech.jts.geom.prep.PreparedGeometryFactory;

/**
 * The largest inscribed rectangle with sides along the axes, for methods that need a torus. It is
 * exact for an outline of right angles, and otherwise the largest on a grid.
 */
public final class InscribedRectangle {
  private static final int STEPS = 128;

  private InscribedRectangle() {}

  /**
   * A rectangle inside the window, or {@link Box#EMPTY} if it is everywhere thinner than a cell.
   */
  public static Box of(Window window) {
    if (window instanceof RectangleWindow) {
      return window.bounds();
    }
    Geometry outline = window.geometry();
    PreparedGeometry inside = PreparedGeometryFactory.prepare(outline);
    Box bounds = window.bounds();
    double[] x = cuts(outline, Coordinate::getX, bounds.xmin(), bounds.xmax());
    double[] y = cuts(outline, Coordinate::getY, bounds.ymin(), bounds.ymax());
    // For each column, the lowest row from which all cells up to the present row are inside.
    int[] floor = new int[x.length - 1];
    Box best = Box.EMPTY;
    double most = 0;
    for (int row = 0; row + 1 < y.length; row++) {
      for (int right = 0; right < floor.length; right++) {
        Envelope cell = new Envelope(x[right], x[right + 1], y[row], y[row + 1]);
        if (!inside.covers(outline.getFactory().toGeometry(cell))) {
          floor[right] = row + 1;
        }
        int bottom = 0;
        for (int left = right; left >= 0 && floor[left] <= row; left--) {
          bottom = Math.max(bottom, floor[left]);
          Box box = new Box(x[left], x[right + 1], y[bottom], y[row + 1]);
          if (box.area() > most) {
            most = box.area();
            best = box;
          }
        }
      }
    }
    return best;
  }

  /** Even steps along one axis, and the corners too if they are few. */
  private static double[] cuts(
      Geometry outline, ToDoubleFunction<Coordinate> axis, double from, double to) {
    double[] corners =
        Arrays.stream(outline.getCoordinates()).mapToDouble(axis).distinct().toArray();
    return IntStream.rangeClosed(0, STEPS + (corners.length <= STEPS ? corners.length : 0))
        .mapToDouble(
            k ->
                k > STEPS
                    ? corners[k - STEPS - 1]
                    : k == STEPS ? to : from + (to - from) * k / STEPS)
        .sorted()
        .distinct()
        .toArray();
  }
}
