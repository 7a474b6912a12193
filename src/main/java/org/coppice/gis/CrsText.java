package org.coppice.gis;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.coppice.base.Numbers;
import org.coppice.base.Wording;

/**
 * The well-known text of a coordinate reference system, as in a .prj file (OGC 01-009, section 7,
 * and ESRI's dialect). Proj4J does not read it. Version 2 is understood by its code alone.
 */
final class CrsText {
  private static final Pattern TOKEN =
      Pattern.compile("\"[^\"]*+\"|[\\[\\]()]|[^\\[\\](),\\s\"]++");
  private static final int DEEPEST = 20;
  private static final Set<String> GEOGRAPHIC = Set.of("GEOGCS", "GEOGCRS", "GEODCRS");
  private static final Set<String> WRAPPERS =
      Set.of("", "COMPD_CS", "COMPOUNDCRS", "BOUNDCRS", "SOURCECRS");

  private static final Map<String, String> METHODS =
      pairs(
          "transversemercator=etmerc gausskruger=etmerc lambertconformalconic=lcc"
              + " lambertconformalconic1sp=lcc lambertconformalconic2sp=lcc albers=aea"
              + " albersconicequalarea=aea lambertazimuthalequalarea=laea"
              + " obliquestereographic=sterea doublestereographic=sterea");
  private static final Map<String, String> PARAMETERS =
      pairs(
          "falseeasting=x_0 falsenorthing=y_0 centralmeridian=lon_0 longitudeofcenter=lon_0"
              + " latitudeoforigin=lat_0 latitudeofcenter=lat_0 standardparallel1=lat_1"
              + " standardparallel2=lat_2 scalefactor=k_0");

  /** A keyword with the words and the nodes in its brackets. */
  private record Node(String keyword, List<String> words, List<Node> nodes) {
    Node(String keyword) {
      this(keyword, new ArrayList<>(), new ArrayList<>());
    }

    Node get(String inner) {
      return nodes.stream().filter(node -> node.keyword.equals(inner)).findFirst().orElse(NONE);
    }

    String word(int index) {
      return index < words.size() ? words.get(index) : "";
    }

    double number(int index) {
      return Numbers.parse(word(index));
    }

    String name() {
      return word(0).toLowerCase(Locale.ROOT).replaceAll("[^a-z0-9]", "");
    }
  }

  private static final Node NONE = new Node("", List.of(), List.of());

  private CrsText() {}

  static Crs parse(String text) {
    Node system = tree(text);
    while (WRAPPERS.contains(system.keyword) && !system.nodes.isEmpty()) {
      system = system.nodes.get(0);
    }
    boolean degrees = GEOGRAPHIC.contains(system.keyword);
    Node id = system.get(system.keyword.endsWith("CRS") ? "ID" : "AUTHORITY");
    String code = id.word(0) + ":" + id.word(1);
    String name = system.word(0).isEmpty() ? "an unknown system" : Wording.brief(system.word(0));
    if (code.matches("(EPSG|ESRI):\\d{4,6}") && !Crs.parameters(code).isEmpty()) {
      return new Crs(name, degrees, code);
    }
    if (system.get("PROJECTION").name().equals("mercatorauxiliarysphere")) {
      return new Crs(name, false, "EPSG:3857");
    }
    Optional<String> projection = degrees ? Optional.of("+proj=longlat") : projection(system);
    Optional<String> datum = datum(degrees ? system : system.get("GEOGCS"));
    return new Crs(name, degrees, projection.flatMap(p -> datum.map(d -> p + " " + d)).orElse(""));
  }

  private static Node tree(String text) {
    Node root = new Node("");
    Deque<Node> open = new ArrayDeque<>(List.of(root));
    for (Matcher token = TOKEN.matcher(text); token.find() && open.size() < DEEPEST; ) {
      List<String> words = open.getLast().words;
      switch (token.group()) {
        case "[", "(" -> {
          String keyword = words.isEmpty() ? "?" : words.remove(words.size() - 1);
          Node node = new Node(keyword.toUpperCase(Locale.ROOT));
          open.getLast().nodes.add(node);
          open.addLast(node);
        }
        case "]", ")" -> {
          if (open.size() > 1) {
            open.removeLast();
          }
        }
        default -> words.add(token.group().replace("\"", ""));
      }
    }
    return root;
  }

  private static Optional<String> projection(Node system) {
    String method = METHODS.get(system.get("PROJECTION").name());
    double metres = system.get("UNIT").number(1);
    if (method == null || !(metres > 0)) {
      return Optional.empty();
    }
    Map<String, Double> values = new TreeMap<>(Map.of("to_meter", metres));
    for (Node node : system.nodes) {
      if (node.keyword.equals("PARAMETER")) {
        String key = PARAMETERS.get(node.name());
        if (key == null || Double.isNaN(node.number(1))) {
          return Optional.empty();
        }
        // PROJ takes the false origin in metres, whatever the unit.
        values.put(key, node.number(1) * (key.matches("[xy]_0") ? metres : 1));
      }
    }
    if (method.equals("lcc")) {
      values.putIfAbsent("lat_1", values.getOrDefault("lat_0", 0.0));
      values.putIfAbsent("lat_2", values.getOrDefault("lat_1", 0.0));
    }
    return Optional.of(
        values.entrySet().stream()
            .map(each -> " +" + each.getKey() + "=" + Numbers.exact(each.getValue()))
            .collect(Collectors.joining("", "+proj=" + method, "")));
  }

  /** Only for systems that count degrees from Greenwich. */
  private static Optional<String> datum(Node geographic) {
    Node datum = geographic.get("DATUM");
    Node ellipsoid = datum.get("SPHEROID");
    if (!(ellipsoid.number(1) > 0 && ellipsoid.number(2) >= 0)
        || geographic.get("PRIMEM").number(1) != 0
        || !(Math.abs(geographic.get("UNIT").number(1) - Math.toRadians(1)) < 1e-9)) {
      return Optional.empty();
    }
    if (datum.name().matches("d?northamerican(datum)?1927")) {
      return Optional.of(Crs.NAD27);
    }
    double major = ellipsoid.number(1);
    double minor = ellipsoid.number(2) == 0 ? major : major * (1 - 1 / ellipsoid.number(2));
    String shift = String.join(",", datum.get("TOWGS84").words);
    return Optional.of(
        "+a="
            + Numbers.exact(major)
            + " +b="
            + Numbers.exact(minor)
            + (shift.matches("[-+.,0-9eE]+") ? " +towgs84=" + shift : ""));
  }

  private static Map<String, String> pairs(String text) {
    Map<String, String> pairs = new HashMap<>();
    for (String pair : text.split(" ")) {
      pairs.put(pair.split("=")[0], pair.split("=")[1]);
    }
    return Map.copyOf(pairs);
  }
}
