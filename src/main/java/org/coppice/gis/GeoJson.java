package org.coppice.gis;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.coppice.base.BadInput;
import org.coppice.base.Wording;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Geometry;

/**
 * GeoJSON (RFC 7946): a collection, a feature or a bare geometry, an array of them as QuPath
 * writes, or one on each line (RFC 8142). Many programs write it in pixels or metres, so it states
 * a system only by the {@code crs} member of its 2008 version.
 */
final class GeoJson {
  private final Rings rings;
  private final List<FeatureLayer.Loose> features = new ArrayList<>();
  private @Nullable Crs crs;

  private GeoJson(String label) {
    rings = new Rings(label);
  }

  static FeatureLayer read(String label, String text) {
    GeoJson file = new GeoJson(label);
    try (var parser = new ObjectMapper().createParser(text.replace('\u001e', ' '))) {
      while (parser.nextToken() != null) {
        file.add(parser.readValueAsTree());
      }
    } catch (IOException e) {
      throw new BadInput(
          label
              + ": the GeoJSON cannot be read ("
              + Wording.brief(
                  String.valueOf(
                      e instanceof JsonProcessingException json
                          ? json.getOriginalMessage()
                          : e.getMessage()))
              + "). Save it again.",
          e);
    }
    return FeatureLayer.of(label, file.crs, file.features);
  }

  private void add(JsonNode node) {
    JsonNode stated = node.path("crs").path("properties");
    if (crs == null) {
      crs = Crs.parse(stated.path(stated.has("code") ? "code" : "name").asText());
    }
    if (node.isArray() || node.has("features")) {
      (node.isArray() ? node : node.path("features")).forEach(this::add);
      return;
    }
    Map<String, String> values = new LinkedHashMap<>();
    JsonNode properties = node.path("properties");
    properties.fieldNames().forEachRemaining(name -> values.put(name, text(properties.path(name))));
    boolean feature = node.has("geometry") || node.path("type").asText().equals("Feature");
    features.add(new FeatureLayer.Loose(parts(feature ? node.path("geometry") : node), values));
  }

  /** QuPath's classification is an object with a name. */
  private static String text(JsonNode value) {
    return value.isNull() ? "" : (value.isObject() ? value.path("name") : value).asText().strip();
  }

  private List<Geometry> parts(JsonNode shape) {
    if (shape.isNull() || shape.isMissingNode()) {
      return List.of();
    }
    String type = shape.path("type").asText();
    JsonNode coordinates = shape.path("coordinates");
    return switch (type) {
      case "Point" -> Rings.point(corner(coordinates));
      case "LineString" -> line(coordinates);
      case "Polygon" -> polygon(coordinates);
      case "MultiPoint" -> all(coordinates, point -> Rings.point(corner(point)));
      case "MultiLineString" -> all(coordinates, this::line);
      case "MultiPolygon" -> all(coordinates, this::polygon);
      case "GeometryCollection" -> all(shape.path("geometries"), this::parts);
      default ->
          throw new BadInput(
              rings.place()
                  + ": a shape has the type "
                  + Wording.quoted(type)
                  + ", which GeoJSON does not know. Export it as GeoJSON.");
    };
  }

  private List<Geometry> line(JsonNode corners) {
    return rings.line(corners(corners));
  }

  private List<Geometry> polygon(JsonNode outlines) {
    return rings.polygon(all(outlines, ring -> List.of(corners(ring))));
  }

  private static List<Coordinate> corners(JsonNode corners) {
    return all(corners, corner -> List.of(corner(corner)));
  }

  private static Coordinate corner(JsonNode pair) {
    return new Coordinate(pair.path(0).asDouble(Double.NaN), pair.path(1).asDouble(Double.NaN));
  }

  private static <T> List<T> all(JsonNode array, Function<JsonNode, List<T>> read) {
    List<T> all = new ArrayList<>();
    array.forEach(each -> all.addAll(read.apply(each)));
    return all;
  }
}
