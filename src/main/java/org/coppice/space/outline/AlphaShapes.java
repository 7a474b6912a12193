package org.coppice.space.outline;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.GeometryFactory;
import org.locationtech.jts.geom.Triangle;
import org.locationtech.jts.operation.overlayng.CoverageUnion;
import org.locationtech.jts.triangulate.DelaunayTriangulationBuilder;

/**
 * The alpha shapes of some points (Edelsbrunner, Kirkpatrick and Seidel 1983): for a radius, the
 * Delaunay triangles whose empty circumcircle is no larger. A shape may have holes and parts.
 */
final class AlphaShapes {
  /** A part with fewer points is a stray group or a cluster, not a region. */
  private static final int FEWEST_IN_PART = 10;

  private record Face(int[] corners, double radius, double area) {}

  /**
   * The shape at one radius, without its smallest parts.
   *
   * @param holds for each point, whether it is a corner of the shape's triangles
   */
  record Shape(double radius, boolean[] holds, int parts, double area) {
    long loose() {
      return IntStream.range(0, holds.length).filter(i -> !holds[i]).count();
    }
  }

  private final List<Coordinate> sites;
  private final List<Face> faces = new ArrayList<>();

  /** The triangulation of distinct points. */
  AlphaShapes(List<OccupiedCells.Cell> points) {
    // A site's z is its number.
    sites =
        IntStream.range(0, points.size())
            .mapToObj(i -> new Coordinate(points.get(i).x(), points.get(i).y(), i))
            .toList();
    DelaunayTriangulationBuilder builder = new DelaunayTriangulationBuilder();
    builder.setSites(sites);
    for (Object triangle : builder.getSubdivision().getTriangleCoordinates(false)) {
      Coordinate[] at = (Coordinate[]) triangle;
      double area = Triangle.area(at[0], at[1], at[2]);
      if (area > 0) {
        faces.add(
            new Face(
                Arrays.stream(at, 0, 3).mapToInt(corner -> (int) corner.getZ()).toArray(),
                Triangle.circumradius(at[0], at[1], at[2]),
                area));
      }
    }
    faces.sort(Comparator.comparingDouble(Face::radius));
  }

  /** Whether the points lie on one line. */
  boolean isEmpty() {
    return faces.isEmpty();
  }

  double medianRadius() {
    return faces.get(faces.size() / 2).radius();
  }

  /** The radius from which the shape is the convex hull. */
  double largestRadius() {
    return faces.get(faces.size() - 1).radius();
  }

  Shape at(double radius) {
    int[] parent = IntStream.range(0, sites.size()).toArray();
    for (Face face : faces) {
      if (face.radius() <= radius) {
        parent[root(parent, face.corners()[1])] = root(parent, face.corners()[0]);
        parent[root(parent, face.corners()[2])] = root(parent, face.corners()[0]);
      }
    }
    int[] sizes = new int[parent.length];
    for (int i = 0; i < parent.length; i++) {
      sizes[root(parent, i)]++;
    }
    int fewest = Math.min(FEWEST_IN_PART, sites.size());
    boolean[] holds = new boolean[parent.length];
    for (int i = 0; i < parent.length; i++) {
      holds[i] = sizes[root(parent, i)] >= fewest;
    }
    int parts = (int) Arrays.stream(sizes).filter(size -> size >= fewest).count();
    return new Shape(radius, holds, parts, area(holds, radius));
  }

  private static int root(int[] parent, int point) {
    int at = point;
    while (parent[at] != at) {
      parent[at] = parent[parent[at]];
      at = parent[at];
    }
    return at;
  }

  /** The area of the triangles up to a radius among some of the points. */
  double area(boolean[] among, double radius) {
    return faces.stream().filter(face -> isIn(face, among, radius)).mapToDouble(Face::area).sum();
  }

  private static boolean isIn(Face face, boolean[] among, double radius) {
    int[] corners = face.corners();
    return face.radius() <= radius && among[corners[0]] && among[corners[1]] && among[corners[2]];
  }

  Geometry geometry(Shape shape) {
    GeometryFactory factory = new GeometryFactory();
    return CoverageUnion.union(
        factory.buildGeometry(
            faces.stream()
                .filter(face -> isIn(face, shape.holds(), shape.radius()))
                .map(
                    face ->
                        factory.createPolygon(
                            IntStream.of(0, 1, 2, 0)
                                .mapToObj(k -> sites.get(face.corners()[k]))
                                .map(site -> new Coordinate(site.x, site.y))
                                .toArray(Coordinate[]::new)))
                .toList()));
  }
}
