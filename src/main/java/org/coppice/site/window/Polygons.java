package org.coppice.site.window;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.ToIntFunction;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.coppice.base.BadInput;
import org.coppice.base.Numbers;
import org.coppice.base.Wording;
import org.coppice.space.Window;
import org.coppice.storage.InputLimits;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.CoordinateList;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.GeometryFactory;
import org.locationtech.jts.geom.LinearRing;
import org.locationtech.jts.geom.Polygon;
import org.locationtech.jts.io.ParseException;
import org.locationtech.jts.io.WKTReader;
import org.locationtech.jts.operation.overlayng.OverlayNGRobust;
import org.locationtech.jts.operation.valid.IsValidOp;
import org.locationtech.jts.operation.valid.TopologyValidationError;

/**
 * Polygons from WKT, GeoJSON or corners, in either direction and closed or not.
 *
 * @param place where they are written, for messages
 */
public record Polygons(String place, InputLimits limits) {
  private static final GeometryFactory SHAPES = new GeometryFactory();
  private static final Pattern WKT =
      Pattern.compile(
          "\\s*(?:SRID=\\d+;)?\\s*((?:MULTI)?POLYGON[ZM\\s]*\\(.*)",
          Pattern.DOTALL | Pattern.CASE_INSENSITIVE);
  private static final double FURTHEST = 1e15;

  public static boolean isWkt(String text) {
    return WKT.matcher(text).matches();
  }

  List<Geometry> wkt(String text) {
    checkCorners(text.chars().filter(c -> c == ',').count());
    Matcher shape = WKT.matcher(text);
    if (!shape.matches()) {
      throw bad("this is not a WKT polygon. Write it as in POLYGON ((0 0, 100 0, 100 50, 0 50))");
    }
    WKTReader reader = new WKTReader();
    reader.setFixStructure(true);
    List<Geometry> parts = new ArrayList<>();
    try {
      // The reader stops after one shape, and a file may have one on each line.
      for (String each : shape.group(1).split("(?i)(?<=\\))[\\s,;]*+(?=(?:MULTI)?POLYGON)")) {
        Geometry all = reader.read(each);
        IntStream.range(0, all.getNumGeometries()).forEach(i -> parts.add(all.getGeometryN(i)));
      }
    } catch (ParseException | RuntimeException e) {
      throw bad(
          "the WKT cannot be read ("
              + Wording.brief(String.valueOf(e.getMessage()))
              + "). Write it as in POLYGON ((0 0, 100 0, 100 50, 0 50))");
    }
    return parts;
  }

  /** The polygons of each feature, under the property that names its plot, or the empty name. */
  Map<String, List<Geometry>> geoJson(String text, ToIntFunction<List<String>> plotProperty) {
    JsonNode root;
    try {
      root = new ObjectMapper().readTree(text);
    } catch (JsonProcessingException e) {
      throw bad(
          "the GeoJSON cannot be read ("
              + Wording.brief(String.valueOf(e.getOriginalMessage()))
              + "). Save it again");
    }
    Map<String, List<Geometry>> plots = new TreeMap<>();
    for (JsonNode feature : root.has("features") ? root.path("features") : List.of(root)) {
      List<String> properties = new ArrayList<>();
      feature.path("properties").fieldNames().forEachRemaining(properties::add);
      int plot = plotProperty.applyAsInt(properties);
      List<Geometry> parts =
          plots.computeIfAbsent(
              plot < 0 ? "" : feature.path("properties").path(properties.get(plot)).asText(),
              name -> new ArrayList<>());
      JsonNode shape = feature.has("geometry") ? feature.path("geometry") : feature;
      switch (shape.path("type").asText()) {
        case "Polygon" -> parts.add(polygon(shape.path("coordinates")));
        case "MultiPolygon" -> shape.path("coordinates").forEach(part -> parts.add(polygon(part)));
        default ->
            throw bad(
                "a feature has the type "
                    + Wording.quoted(shape.path("type").asText())
                    + ". Give a Polygon or a MultiPolygon");
      }
    }
    return plots;
  }

  private Polygon polygon(JsonNode rings) {
    List<LinearRing> all = new ArrayList<>();
    for (JsonNode ring : rings) {
      List<Coordinate> corners = new ArrayList<>();
      ring.forEach(
          corner ->
              corners.add(
                  new Coordinate(
                      corner.path(0).asDouble(Double.NaN), corner.path(1).asDouble(Double.NaN))));
      all.add(ring(corners));
    }
    return all.isEmpty()
        ? SHAPES.createPolygon()
        : SHAPES.createPolygon(all.get(0), all.stream().skip(1).toArray(LinearRing[]::new));
  }

  Polygon outline(List<Coordinate> corners) {
    return SHAPES.createPolygon(ring(corners));
  }

  private LinearRing ring(List<Coordinate> corners) {
    checkCorners(corners.size());
    corners.forEach(this::checkFinite);
    CoordinateList ring = new CoordinateList(corners.toArray(Coordinate[]::new), false);
    ring.closeRing();
    if (ring.size() < 4) {
      throw bad("an outline has fewer than three corners. Give all its corners in order");
    }
    return SHAPES.createLinearRing(ring.toCoordinateArray());
  }

  /** The window that the parts cover together. */
  Window window(List<Geometry> parts) {
    parts.forEach(this::check);
    checkCorners(parts.stream().mapToLong(Geometry::getNumPoints).sum() - parts.size());
    if (parts.isEmpty() || parts.stream().anyMatch(part -> part.getArea() == 0)) {
      throw bad("the window has no area. Give its corners in order");
    }
    return Window.of(parts.size() == 1 ? parts.get(0) : OverlayNGRobust.union(parts));
  }

  void check(Geometry polygon) {
    Arrays.stream(polygon.getCoordinates()).forEach(this::checkFinite);
    TopologyValidationError error = new IsValidOp(polygon).getValidationError();
    if (error != null) {
      boolean crossing =
          error.getErrorType() == TopologyValidationError.SELF_INTERSECTION
              || error.getErrorType() == TopologyValidationError.RING_SELF_INTERSECTION;
      throw bad(
          (crossing
                  ? "the outline crosses itself"
                  : "the outline is faulty (" + error.getMessage().toLowerCase(Locale.ROOT) + ")")
              + " at ("
              + Numbers.significant(error.getCoordinate().x, 9)
              + ", "
              + Numbers.significant(error.getCoordinate().y, 9)
              + "). Give its corners in order, with any holes inside it");
    }
  }

  private void checkFinite(Coordinate corner) {
    if (!(Math.abs(corner.x) < FURTHEST && Math.abs(corner.y) < FURTHEST)) {
      throw bad("a corner is not a pair of ordinary numbers. Correct it");
    }
  }

  private void checkCorners(long corners) {
    if (corners > limits.polygonCorners()) {
      throw InputLimits.past(
          place, limits.polygonCorners(), "corners", "polygon_corners", "Simplify the outline");
    }
  }

  BadInput bad(String causeAndCure) {
    return new BadInput(place + ": " + causeAndCure + ".");
  }
}
