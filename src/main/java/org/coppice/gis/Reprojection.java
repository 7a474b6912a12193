package org.coppice.gis;

import java.io.Serializable;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.CoordinateFilter;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.proj4j.BasicCoordinateTransform;
import org.locationtech.proj4j.CoordinateReferenceSystem;
import org.locationtech.proj4j.CoordinateTransform;
import org.locationtech.proj4j.ProjCoordinate;
import org.locationtech.proj4j.datum.Datum;
import org.locationtech.proj4j.datum.Ellipsoid;

/** The change of coordinates from one reference system to another. Executors may be sent it. */
public final class Reprojection implements Serializable {
  private static final long serialVersionUID = 1L;

  private final Crs from;
  private final Crs to;
  private transient volatile @Nullable CoordinateTransform transform;

  /** Both systems must be ones that {@link Crs#resolved} knows. */
  Reprojection(Crs from, Crs to) {
    this.from = from;
    this.to = to;
  }

  public Reprojection inverse() {
    return new Reprojection(to, from);
  }

  /** The point in the other system; NaN if it has no place there. */
  public Coordinate apply(double x, double y) {
    Coordinate nowhere = new Coordinate(Double.NaN, Double.NaN);
    if (!Double.isFinite(x + y) || (from.degrees() && !Projector.areDegrees(x, y))) {
      return nowhere;
    }
    CoordinateTransform change = transform();
    try {
      // Longitudes may be counted from 0 to 360.
      ProjCoordinate point = new ProjCoordinate(from.degrees() && x > 180 ? x - 360 : x, y);
      ProjCoordinate moved = change.transform(point, new ProjCoordinate());
      return Double.isFinite(moved.x + moved.y) ? new Coordinate(moved.x, moved.y) : nowhere;
    } catch (RuntimeException outsideItsDomain) {
      return nowhere;
    }
  }

  /**
   * The same to a millionth of the unit, for a projected system. A tree that was on its plot's edge
   * before both were saved in degrees is then on it again.
   */
  public Coordinate rounded(double x, double y) {
    Coordinate at = apply(x, y);
    return new Coordinate(Math.rint(at.x * 1e6) / 1e6 + 0.0, Math.rint(at.y * 1e6) / 1e6 + 0.0);
  }

  /** A copy with each corner moved. Edges stay straight. */
  public Geometry apply(Geometry shape) {
    Geometry moved = shape.copy();
    moved.apply((CoordinateFilter) corner -> corner.setCoordinate(rounded(corner.x, corner.y)));
    moved.geometryChanged();
    return moved;
  }

  /** How the two systems are tied to the Earth. */
  enum Datums {
    /** The same datum, or two modern ones, which agree to a metre or two. */
    ALIKE,
    SHIFTED,
    /** They differ, and the shift is not known. */
    UNRELATED
  }

  Datums datums() {
    CoordinateReferenceSystem source = transform().getSourceCRS();
    CoordinateReferenceSystem target = transform().getTargetCRS();
    if (source.getDatum().isEqual(target.getDatum()) || (isModern(source) && isModern(target))) {
      return Datums.ALIKE;
    }
    return isLoose(source) || isLoose(target) ? Datums.UNRELATED : Datums.SHIFTED;
  }

  private CoordinateTransform transform() {
    CoordinateTransform made = transform;
    if (made == null) {
      CoordinateReferenceSystem source = from.resolved().orElseThrow();
      CoordinateReferenceSystem target = to.resolved().orElseThrow();
      source = tied(source, target);
      made = new BasicCoordinateTransform(source, tied(target, source));
      transform = made;
    }
    return made;
  }

  /**
   * ESRI's .prj files give an ellipsoid and no shift. Such a system takes the other's datum if that
   * has the same ellipsoid, and else WGS 84 if its ellipsoid is the modern one.
   */
  private static CoordinateReferenceSystem tied(
      CoordinateReferenceSystem own, CoordinateReferenceSystem other) {
    Datum datum = own.getDatum();
    if (isLoose(own) && alike(datum.getEllipsoid(), other.getDatum().getEllipsoid())) {
      datum = other.getDatum();
    } else if (isModern(own)) {
      datum = Datum.WGS84;
    }
    return new CoordinateReferenceSystem(
        own.getName(), own.getParameters(), datum, own.getProjection());
  }

  private static boolean isLoose(CoordinateReferenceSystem system) {
    return system.getDatum().getTransformType() == Datum.TYPE_UNKNOWN;
  }

  private static boolean isModern(CoordinateReferenceSystem system) {
    Datum datum = system.getDatum();
    // The web's Mercator projects the degrees of WGS 84 as if they were on a sphere.
    return system.getParameterString().contains("nadgrids=@null")
        || (!datum.hasTransformToWGS84() && alike(datum.getEllipsoid(), Ellipsoid.WGS84));
  }

  private static boolean alike(Ellipsoid one, Ellipsoid other) {
    return Math.abs(one.getA() - other.getA()) < 0.01
        && Math.abs(one.getEccentricitySquared() - other.getEccentricitySquared()) < 1e-8;
  }
}
