package org.coppice.space;

import java.io.Serializable;
import java.util.Comparator;

/**
 * The exact set covariance of a polygon, for the translation edge correction. A polygon is the
 * signed sum of the regions under its edges, so its overlap with a copy is a signed sum, over pairs
 * of edges, of the area under the lower one. With min(a, b) = (a + b - |a - b|) / 2 the first two
 * terms cancel, which leaves the areas between edges that share some x.
 */
final class PolygonCovariance implements SetCovariance {
  private static final long serialVersionUID = 1L;

  /**
   * An edge that is not vertical: {@code y} is at its left end, and {@code sign} is 1 if the window
   * lies below it.
   */
  private record Span(double left, double right, double y, double slope, int sign)
      implements Serializable {}

  private final Span[] spans;

  PolygonCovariance(Window window) {
    Box origin = window.bounds();
    spans =
        new WindowEdges(window)
            .edges().stream()
                .filter(edge -> edge.x0() != edge.x1())
                .map(
                    edge ->
                        new Span(
                            Math.min(edge.x0(), edge.x1()) - origin.xmin(),
                            Math.max(edge.x0(), edge.x1()) - origin.xmin(),
                            (edge.x0() < edge.x1() ? edge.y0() : edge.y1()) - origin.ymin(),
                            (edge.y1() - edge.y0()) / (edge.x1() - edge.x0()),
                            edge.x0() < edge.x1() ? -1 : 1))
                .sorted(Comparator.comparingDouble(Span::left))
                .toArray(Span[]::new);
  }

  @Override
  public double overlap(double dx, double dy) {
    // A merge by left ends: each pair is met once, from the edge that starts first.
    double sum = 0;
    int fixed = 0;
    int moved = 0;
    while (fixed < spans.length && moved < spans.length) {
      if (spans[fixed].left <= spans[moved].left + dx) {
        sum += against(spans[fixed++], moved, dx, dy);
      } else {
        sum += against(spans[moved++], fixed, -dx, -dy);
      }
    }
    return Math.max(0, -sum / 2);
  }

  /**
   * The signed areas between an edge and the shifted ones, from {@code first} on, that start before
   * it ends.
   */
  private double against(Span edge, int first, double dx, double dy) {
    double sum = 0;
    for (int k = first; k < spans.length && spans[k].left + dx < edge.right; k++) {
      Span other = spans[k];
      double left = other.left + dx;
      double width = Math.min(edge.right, other.right + dx) - left;
      double a = edge.y + edge.slope * (left - edge.left) - other.y - dy;
      double b = a + (edge.slope - other.slope) * width;
      double gap = a * b >= 0 ? Math.abs(a + b) : (a * a + b * b) / Math.abs(a - b);
      sum += other.sign * width * gap / 2;
    }
    return edge.sign * sum;
  }
}
