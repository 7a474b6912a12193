package org.coppice.space;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import org.apache.commons.math3.util.FastMath;
import org.locationtech.jts.algorithm.Orientation;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.Polygon;

/**
 * A window's edges, each with the window on its left, and exact integrals over the part of a disc
 * that lies in the window. Each integral is a signed sum over the triangles that the disc's centre
 * makes with the edges.
 */
public final class WindowEdges implements Serializable {
  private static final long serialVersionUID = 1L;

  /** An edge from (x0, y0) to (x1, y1). */
  record Edge(double x0, double y0, double x1, double y1, double length) implements Serializable {}

  private final List<Edge> edges = new ArrayList<>();

  public WindowEdges(Window window) {
    Geometry parts = window.geometry();
    for (int p = 0; p < parts.getNumGeometries(); p++) {
      Polygon polygon = (Polygon) parts.getGeometryN(p);
      add(polygon.getExteriorRing().getCoordinates(), true);
      for (int hole = 0; hole < polygon.getNumInteriorRing(); hole++) {
        add(polygon.getInteriorRingN(hole).getCoordinates(), false);
      }
    }
  }

  private void add(Coordinate[] ring, boolean anticlockwise) {
    int turn = Orientation.isCCW(ring) == anticlockwise ? 0 : 1;
    for (int k = 0; k + 1 < ring.length; k++) {
      Coordinate a = ring[k + turn];
      Coordinate b = ring[k + 1 - turn];
      if (a.distance(b) > 0) {
        edges.add(new Edge(a.x, a.y, b.x, b.y, a.distance(b)));
      }
    }
  }

  List<Edge> edges() {
    return edges;
  }

  /**
   * The share of a circle's circumference that is in the window: 1 over Ripley's (1977) isotropic
   * weight.
   */
  public double circleShare(double x, double y, double radius) {
    return mass(x, y, radius, 0, 0);
  }

  /** The share of a disc's area that is in the window. */
  public double discShare(double x, double y, double radius) {
    return mass(x, y, radius, 1, 0);
  }

  /** The mass in the window of the Epanechnikov kernel with this centre and support radius. */
  public double kernelShare(double x, double y, double radius) {
    return mass(x, y, radius, 2, -1);
  }

  /**
   * For a radial law with mass {@code a u² + b u⁴} within u radii of the centre while u &lt; 1, and
   * 1 from there on.
   */
  private double mass(double x, double y, double radius, double a, double b) {
    double sum = 0;
    for (Edge edge : edges) {
      double ux = (edge.x1 - edge.x0) / edge.length;
      double uy = (edge.y1 - edge.y0) / edge.length;
      // In radii: the signed distance to the edge's line, and the edge's ends along that line.
      double p = ((edge.x0 - x) * uy - (edge.y0 - y) * ux) / radius;
      double from = ((edge.x0 - x) * ux + (edge.y0 - y) * uy) / radius;
      double to = from + edge.length / radius;
      double chord = Math.sqrt(Math.max(0, 1 - p * p));
      double in = Math.max(from, -chord);
      double out = Math.min(to, chord);
      if (in >= out) {
        sum += angle(p, from, to);
      } else {
        sum +=
            angle(p, from, in)
                + angle(p, out, to)
                + p * ((a + b * p * p) * (out - in) + b * (out * out * out - in * in * in) / 3);
      }
    }
    return Math.max(0, Math.min(1, sum / (2 * Math.PI)));
  }

  private static double angle(double p, double from, double to) {
    return from == to ? 0 : FastMath.atan2(p * (to - from), p * p + from * to);
  }
}
