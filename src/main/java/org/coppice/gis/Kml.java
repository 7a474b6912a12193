package org.coppice.gis;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.coppice.base.Numbers;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Geometry;

/** The placemarks of a KML file (OGC KML 2.2, sections 9 and 10), in whatever folders. */
final class Kml {
  private Kml() {}

  static FeatureLayer read(String label, String text) {
    Rings rings = new Rings(label);
    return FeatureLayer.of(
        label,
        Crs.WGS84,
        XmlElement.parse(label, text).all("Placemark").stream()
            .map(mark -> new FeatureLayer.Loose(parts(mark, rings), values(mark)))
            .toList());
  }

  private static Map<String, String> values(XmlElement mark) {
    Map<String, String> values = new LinkedHashMap<>();
    values.put("name", mark.text("name"));
    mark.all("Data").forEach(data -> values.put(data.attribute("name"), data.text("value")));
    mark.all("SimpleData").forEach(data -> values.put(data.attribute("name"), data.text()));
    return values;
  }

  private static List<Geometry> parts(XmlElement holder, Rings rings) {
    List<Geometry> parts = new ArrayList<>();
    for (XmlElement shape : holder.children()) {
      switch (shape.name()) {
        case "Point" -> corners(shape).forEach(at -> parts.addAll(Rings.point(at)));
        case "LineString", "LinearRing" -> parts.addAll(rings.line(corners(shape)));
        case "MultiGeometry" -> parts.addAll(parts(shape, rings));
        case "Polygon" ->
            parts.addAll(
                rings.polygon(
                    Stream.of("outerBoundaryIs", "innerBoundaryIs")
                        .flatMap(side -> shape.all(side).stream())
                        .flatMap(side -> side.all("LinearRing").stream())
                        .map(Kml::corners)
                        .toList()));
        default -> {}
      }
    }
    return parts;
  }

  /** Spaces part the corners, though some programs also put them after commas. */
  private static List<Coordinate> corners(XmlElement shape) {
    String text = shape.text("coordinates").replaceAll("\\s+", " ").replaceAll(" ?, ?", ",");
    return Stream.of(text.split(" "))
        .filter(corner -> !corner.isEmpty())
        .map(corner -> (corner + ",").split(",", -1))
        .map(numbers -> new Coordinate(Numbers.parse(numbers[0]), Numbers.parse(numbers[1])))
        .toList();
  }
}
