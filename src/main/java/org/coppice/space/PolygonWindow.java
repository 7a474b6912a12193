package org.coppice.space;

import org.jspecify.annotations.Nullable;
import org.locationtech.jts.algorithm.locate.IndexedPointInAreaLocator;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.Location;
import org.locationtech.jts.operation.distance.IndexedFacetDistance;

/** A window of any outline, with holes or in several parts. */
public final class PolygonWindow implements Window {
  private static final long serialVersionUID = 1L;

  /** A point on a slanted edge is rarely on it to the last bit. */
  private static final double ROUNDING = 1e-14;

  private record Index(IndexedPointInAreaLocator inside, IndexedFacetDistance edges) {}

  private final Geometry polygon;
  private final Box bounds;
  private final double area;
  private transient volatile @Nullable Index index;

  PolygonWindow(Geometry polygon, Box bounds) {
    this.polygon = polygon;
    this.bounds = bounds;
    this.area = polygon.getArea();
  }

  @Override
  public Box bounds() {
    return bounds;
  }

  @Override
  public double area() {
    return area;
  }

  @Override
  public boolean contains(double x, double y) {
    if (!bounds.contains(x, y)) {
      return false;
    }
    double slack = ROUNDING * (Math.abs(x) + Math.abs(y));
    IndexedPointInAreaLocator inside = index().inside();
    return inside.locate(new Coordinate(x, y)) != Location.EXTERIOR
        || inside.locate(new Coordinate(x + slack, y)) != Location.EXTERIOR
        || inside.locate(new Coordinate(x - slack, y)) != Location.EXTERIOR
        || inside.locate(new Coordinate(x, y + slack)) != Location.EXTERIOR
        || inside.locate(new Coordinate(x, y - slack)) != Location.EXTERIOR;
  }

  @Override
  public double distanceToEdge(double x, double y) {
    return index().edges().distance(polygon.getFactory().createPoint(new Coordinate(x, y)));
  }

  @Override
  public Geometry geometry() {
    return polygon;
  }

  private Index index() {
    Index built = index;
    if (built == null) {
      built = new Index(new IndexedPointInAreaLocator(polygon), new IndexedFacetDistance(polygon));
      index = built;
    }
    return built;
  }
}
