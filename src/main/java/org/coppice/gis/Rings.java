package org.coppice.gis;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.coppice.base.BadInput;
import org.locationtech.jts.algorithm.Orientation;
import org.locationtech.jts.algorithm.locate.IndexedPointInAreaLocator;
import org.locationtech.jts.algorithm.locate.PointOnGeometryLocator;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.CoordinateList;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.GeometryCollection;
import org.locationtech.jts.geom.GeometryFactory;
import org.locationtech.jts.geom.GeometryFilter;
import org.locationtech.jts.geom.LinearRing;
import org.locationtech.jts.geom.Location;
import org.locationtech.jts.geom.Polygon;
import org.locationtech.jts.index.strtree.STRtree;

/**
 * Shapes from lists of corners, in either direction and closed or not.
 *
 * @param place where they are written, for messages
 */
public record Rings(String place) {
  private static final GeometryFactory SHAPES = new GeometryFactory();
  private static final double FURTHEST = 1e15;

  /** A point; none if a coordinate is missing. */
  static List<Geometry> point(Coordinate at) {
    return isOrdinary(at) ? List.of(SHAPES.createPoint(at)) : List.of();
  }

  /** A line; none if it has no length. */
  List<Geometry> line(List<Coordinate> corners) {
    corners.forEach(this::check);
    return corners.size() < 2
        ? List.of()
        : List.of(SHAPES.createLineString(corners.toArray(Coordinate[]::new)));
  }

  /** The points, lines and polygons of a shape, without those that are empty. */
  public static List<Geometry> parts(Geometry shape) {
    List<Geometry> parts = new ArrayList<>();
    shape.apply(
        (GeometryFilter)
            part -> {
              if (!(part instanceof GeometryCollection) && !part.isEmpty()) {
                parts.add(part);
              }
            });
    return List.copyOf(parts);
  }

  /** The polygon of an outer ring and then its holes; none if there is no ring. */
  public List<Geometry> polygon(List<List<Coordinate>> rings) {
    return rings.isEmpty()
        ? List.of()
        : List.of(
            SHAPES.createPolygon(
                ring(rings.get(0)),
                rings.stream().skip(1).map(this::ring).toArray(LinearRing[]::new)));
  }

  /**
   * The polygons of rings in any order. A ring inside another is a hole, and one inside a hole is
   * an island.
   *
   * @param oriented whether holes run against their outer rings, so that one which pokes out of its
   *     ring is still known for a hole
   */
  public List<Geometry> nested(List<List<Coordinate>> corners, boolean oriented) {
    if (corners.size() < 2) {
      return polygon(corners);
    }
    List<Polygon> rings =
        corners.stream()
            .map(each -> SHAPES.createPolygon(ring(each)))
            .sorted(Comparator.comparingDouble(ring -> -ring.getArea()))
            .toList();
    List<IndexedPointInAreaLocator> insides =
        rings.stream().map(IndexedPointInAreaLocator::new).toList();
    STRtree boxes = new STRtree();
    IntStream.range(0, rings.size())
        .forEach(i -> boxes.insert(rings.get(i).getEnvelopeInternal(), i));
    // For each outer ring its holes, and for a hole nothing.
    List<List<LinearRing>> holes = new ArrayList<>();
    boolean[] isHole = new boolean[rings.size()];
    for (Polygon ring : rings) {
      int own = holes.size();
      holes.add(new ArrayList<>());
      Coordinate middle = ring.getInteriorPoint().getCoordinate();
      List<?> near = boxes.query(ring.getEnvelopeInternal());
      int around =
          near.stream()
              .mapToInt(Integer.class::cast)
              .filter(i -> i < own && insides.get(i).locate(middle) != Location.EXTERIOR)
              .filter(
                  i ->
                      (oriented && runsLeft(ring) != runsLeft(rings.get(i)))
                          || holds(insides.get(i), ring))
              .max()
              .orElse(-1);
      isHole[own] = around >= 0 && !isHole[around];
      if (isHole[own]) {
        holes.get(around).add(ring.getExteriorRing());
      }
    }
    return IntStream.range(0, rings.size())
        .filter(i -> !isHole[i])
        .<Geometry>mapToObj(
            i ->
                SHAPES.createPolygon(
                    rings.get(i).getExteriorRing(), holes.get(i).toArray(LinearRing[]::new)))
        .toList();
  }

  private static boolean runsLeft(Polygon ring) {
    return Orientation.isCCW(ring.getExteriorRing().getCoordinateSequence());
  }

  private static boolean holds(PointOnGeometryLocator inside, Polygon ring) {
    return Arrays.stream(ring.getCoordinates())
        .allMatch(corner -> inside.locate(corner) != Location.EXTERIOR);
  }

  private LinearRing ring(List<Coordinate> corners) {
    corners.forEach(this::check);
    CoordinateList ring = new CoordinateList(corners.toArray(Coordinate[]::new), false);
    ring.closeRing();
    if (ring.size() < 4) {
      throw new BadInput(
          place + ": an outline has fewer than three corners. Give all its corners in order.");
    }
    return SHAPES.createLinearRing(ring.toCoordinateArray());
  }

  public void check(Coordinate corner) {
    if (!isOrdinary(corner)) {
      throw new BadInput(place + ": a corner is not a pair of ordinary numbers. Correct it.");
    }
  }

  private static boolean isOrdinary(Coordinate corner) {
    return Math.abs(corner.x) < FURTHEST && Math.abs(corner.y) < FURTHEST;
  }
}
