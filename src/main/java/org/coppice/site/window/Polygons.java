package org.coppice.site.window;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.coppice.base.BadInput;
import org.coppice.base.Numbers;
import org.coppice.base.Wording;
import org.coppice.gis.Crs;
import org.coppice.gis.Rings;
import org.coppice.space.Window;
import org.coppice.storage.InputLimits;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.GeometryFactory;
import org.locationtech.jts.geom.util.GeometryFixer;
import org.locationtech.jts.io.ParseException;
import org.locationtech.jts.io.WKTReader;
import org.locationtech.jts.operation.overlayng.OverlayNGRobust;
import org.locationtech.jts.operation.valid.IsValidOp;
import org.locationtech.jts.operation.valid.TopologyValidationError;

/**
 * Polygons from WKT, and the window that polygons from any source make.
 *
 * @param place where they are written, for messages
 */
public record Polygons(String place, InputLimits limits) {
  private static final GeometryFactory SHAPES = new GeometryFactory();
  private static final Pattern WKT =
      Pattern.compile(
          "\\s*(?:SRID=\\d+;)?\\s*((?:(?:MULTI)?POLYGON|GEOMETRYCOLLECTION)[ZM\\s]*\\(.*)",
          Pattern.DOTALL | Pattern.CASE_INSENSITIVE);
  private static final Pattern SRID = Pattern.compile("(?i)\\s*SRID=(\\d{4,6});");
  private static final Pattern NEXT =
      Pattern.compile("(?i)[\\s,;]*+(?:SRID=\\d+;\\s*+)?(?=(?:MULTI)?POLYGON|GEOMETRYCOLLECTION)");
  private static final int CIRCLE_CORNERS = 128;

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
      for (String each : shapes(shape.group(1))) {
        Rings.parts(reader.read(each)).stream()
            .filter(part -> part.getDimension() == 2)
            .forEach(parts::add);
      }
    } catch (ParseException | RuntimeException | StackOverflowError e) {
      throw bad(
          "the WKT cannot be read ("
              + Wording.brief(String.valueOf(e.getMessage()))
              + "). Write it as in POLYGON ((0 0, 100 0, 100 50, 0 50))");
    }
    return parts;
  }

  /** The text cut after each outermost bracket that another shape follows. */
  private static List<String> shapes(String text) {
    List<String> shapes = new ArrayList<>();
    Matcher next = NEXT.matcher(text);
    int start = 0;
    int depth = 0;
    for (int at = 0; at < text.length(); at++) {
      char sign = text.charAt(at);
      depth += sign == '(' ? 1 : sign == ')' ? -1 : 0;
      if (sign == ')' && depth <= 0 && next.region(at + 1, text.length()).lookingAt()) {
        shapes.add(text.substring(start, at + 1));
        start = next.end();
      }
    }
    shapes.add(text.substring(start));
    return shapes;
  }

  /** The system of WKT that starts as in {@code SRID=4326;}, or null. */
  static @Nullable Crs srid(String text) {
    Matcher srid = SRID.matcher(text);
    return srid.lookingAt() ? Crs.parse(srid.group(1)) : null;
  }

  /** The regular polygon that just holds a circle. Its area is 0.02% larger. */
  static Geometry circle(double x, double y, double radius) {
    // The small excess keeps a tree on the circle inside, whatever the rounding.
    double reach = radius / Math.cos(Math.PI / CIRCLE_CORNERS) * (1 + 1e-9);
    return SHAPES.createPoint(new Coordinate(x, y)).buffer(reach, CIRCLE_CORNERS / 4);
  }

  /** The window that the parts cover together. */
  Window window(List<Geometry> drawn) {
    checkCorners(drawn.stream().mapToLong(Geometry::getNumPoints).sum() - drawn.size());
    List<Geometry> parts = drawn.stream().map(this::valid).toList();
    if (parts.isEmpty() || parts.stream().anyMatch(part -> part.getArea() == 0)) {
      throw bad("the window has no area. Give its corners in order");
    }
    return Window.of(parts.size() == 1 ? parts.get(0) : OverlayNGRobust.union(parts));
  }

  /**
   * The polygon in the form that JTS needs; empty if it has none. An outline may touch itself, as
   * ESRI's and those traced from pixels do. Mending that keeps the area that its corners enclose,
   * and mending a crossing or a stray hole does not.
   */
  static Optional<Geometry> mended(Geometry polygon) {
    if (polygon.isValid()) {
      return Optional.of(polygon);
    }
    return Optional.of(GeometryFixer.fix(polygon))
        .filter(fixed -> Math.abs(fixed.getArea() - polygon.getArea()) < 1e-9 * fixed.getArea());
  }

  private Geometry valid(Geometry polygon) {
    Arrays.stream(polygon.getCoordinates()).forEach(new Rings(place)::check);
    return mended(polygon).orElseThrow(() -> faulty(new IsValidOp(polygon).getValidationError()));
  }

  private BadInput faulty(TopologyValidationError error) {
    boolean crossing =
        error.getErrorType() == TopologyValidationError.SELF_INTERSECTION
            || error.getErrorType() == TopologyValidationError.RING_SELF_INTERSECTION;
    return bad(
        (crossing
                ? "the outline crosses itself"
                : "the outline is faulty (" + error.getMessage().toLowerCase(Locale.ROOT) + ")")
            + " at ("
            + Numbers.significant(error.getCoordinate().x, 9)
            + ", "
            + Numbers.significant(error.getCoordinate().y, 9)
            + "). Give its corners in order, with any holes inside it");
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
