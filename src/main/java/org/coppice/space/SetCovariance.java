package org.coppice.space;

import java.io.Serializable;

/**
 * The set covariance of a window, for the translation edge correction: the area that it shares with
 * a shifted copy of itself. The translation weight of a pair of points (Ohser 1983) is the window's
 * area over this.
 */
public interface SetCovariance extends Serializable {
  /** Exact. For a polygon, a value costs time in proportion to the number of corners. */
  static SetCovariance of(Window window) {
    return window instanceof RectangleWindow
        ? new OfRectangle(window.bounds().width(), window.bounds().height())
        : new PolygonCovariance(window);
  }

  /**
   * For shifts no longer than {@code reach}, in constant time: exact for a rectangle, and
   * interpolated for a polygon.
   */
  static SetCovariance tabulated(Window window, double reach) {
    return window instanceof RectangleWindow ? of(window) : Tabulated.of(of(window), reach);
  }

  double overlap(double dx, double dy);

  /** Of a rectangle. */
  record OfRectangle(double width, double height) implements SetCovariance {
    @Override
    public double overlap(double dx, double dy) {
      double across = width - Math.abs(dx);
      double up = height - Math.abs(dy);
      return across > 0 && up > 0 ? across * up : 0;
    }
  }

  /**
   * Bilinear between exact values. The nodes include both axes, where the creases of most plots
   * lie.
   */
  record Tabulated(double perUnit, double[] values) implements SetCovariance {
    private static final int STEPS = 64;
    private static final int WIDTH = 2 * STEPS + 1;

    private static Tabulated of(SetCovariance exact, double reach) {
      double step = reach / (STEPS - 1);
      double[] values = new double[WIDTH * WIDTH];
      for (int k = 0; k <= values.length / 2; k++) {
        int row = k / WIDTH;
        values[k] = exact.overlap((k % WIDTH - STEPS) * step, (row - STEPS) * step);
        values[values.length - 1 - k] = values[k];
      }
      return new Tabulated(1 / step, values);
    }

    @Override
    public double overlap(double dx, double dy) {
      double u = dx * perUnit + STEPS;
      double v = dy * perUnit + STEPS;
      int column = (int) u;
      int row = (int) v;
      int k = row * WIDTH + column;
      double below = values[k] + (u - column) * (values[k + 1] - values[k]);
      double above = values[k + WIDTH] + (u - column) * (values[k + WIDTH + 1] - values[k + WIDTH]);
      return below + (v - row) * (above - below);
    }
  }
}
