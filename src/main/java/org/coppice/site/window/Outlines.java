package org.coppice.site.window;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.coppice.base.BadInput;
import org.coppice.base.Numbers;
import org.coppice.base.Progress;
import org.coppice.base.Wording;
import org.coppice.settings.Settings;
import org.coppice.site.raster.GridTable;
import org.coppice.space.Box;
import org.coppice.space.Window;
import org.coppice.storage.InputFile;
import org.coppice.storage.InputLimits;
import org.coppice.storage.Storage;
import org.coppice.storage.TextLines;
import org.coppice.table.ColumnRole;
import org.coppice.table.Sheet;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.operation.overlayng.OverlayNG;
import org.locationtech.jts.operation.overlayng.OverlayNGRobust;

/** A setting that gives windows: one for all plots, under the empty name, or one for each plot. */
public final class Outlines {
  private static final List<String> SIDES = List.of("xmin", "xmax", "ymin", "ymax");
  private static final Pattern NUMBERS =
      Pattern.compile("[\\s\\[(]*+[-+.0-9][-+0-9.eE,;\\s]*+[\\s\\])]*+");
  private static final Pattern CENTRE = Pattern.compile("(?i)\\bcent(er|re)\\b");

  private final InputLimits limits;

  /** The census's columns of plots and of analyses, by which a table of windows may be keyed. */
  private final List<String> keys;

  private final Map<String, Window> written = new TreeMap<>();
  private final Map<String, String> files = new TreeMap<>();

  /** Checks all but the files, which wait for {@link #read}. */
  public Outlines(Settings settings, String key, InputLimits limits) {
    this.limits = limits;
    keys =
        Stream.of(
                settings.has("columns.plot") ? settings.text("columns.plot") : "plot",
                settings.optional("by"))
            .filter(Objects::nonNull)
            .toList();
    if (settings.names(key).equals(SIDES.stream().sorted().toList())) {
      written.put(
          "",
          rectangle(
              SIDES.stream().mapToDouble(side -> settings.number(key + "." + side)).toArray(),
              cure -> settings.bad(key, cure)));
    } else if (settings.isBlock(key)) {
      settings.names(key).forEach(plot -> add(settings, Settings.child(key, plot), plot));
    } else if (settings.has(key)) {
      add(settings, key, "");
    }
  }

  private void add(Settings settings, String key, String plot) {
    String text = String.join(",", settings.texts(key));
    if (settings.isList(key) || text.isBlank() || NUMBERS.matcher(text).matches()) {
      written.put(plot, rectangle(numbers(text), cure -> settings.bad(key, cure)));
    } else if (Polygons.isWkt(text) || text.matches("(?s)[A-Z]{5,} *\\(.*\\)")) {
      Polygons polygons = new Polygons(key, limits);
      written.put(plot, polygons.window(polygons.wkt(text)));
    } else {
      files.put(plot, settings.path(key));
    }
  }

  public boolean isSet() {
    return !written.isEmpty() || !files.isEmpty();
  }

  /** The windows by the name of their plot. */
  public Map<String, Window> read(Storage storage, Progress progress) {
    Map<String, Window> windows = new TreeMap<>(written);
    files.forEach(
        (plot, path) -> {
          Map<String, Window> found = file(storage, path, progress);
          if (plot.isEmpty()) {
            windows.putAll(found);
          } else {
            windows.put(plot, pick(found, List.of(plot), path));
          }
        });
    return windows;
  }

  /** The window that has one of these names, or else the one for all. */
  public static Window pick(Map<String, Window> windows, List<String> names, String place) {
    List<String> given = names.stream().filter(name -> !name.isEmpty()).toList();
    Optional<Window> own =
        Stream.concat(given.stream(), Stream.of(""))
            .filter(windows::containsKey)
            .findFirst()
            .map(windows::get);
    if (own.isPresent() || (windows.size() == 1 && given.isEmpty())) {
      return own.orElse(windows.values().iterator().next());
    }
    throw new BadInput(
        place
            + " has outlines for "
            + Wording.list(windows.keySet())
            + (given.isEmpty()
                ? ", and the trees have no plot. Set columns.plot, or give one outline."
                : ", and none for "
                    + Wording.brief(given.get(0))
                    + ". Add it, or leave those trees out with prepare.filter."));
  }

  /** The part of a window that is in, or not in, a region; null if it has no area. */
  public static @Nullable Window clip(Window window, Geometry region, boolean inside) {
    Geometry all =
        OverlayNGRobust.overlay(
            window.geometry(), region, inside ? OverlayNG.INTERSECTION : OverlayNG.DIFFERENCE);
    List<Geometry> parts =
        IntStream.range(0, all.getNumGeometries())
            .mapToObj(all::getGeometryN)
            .filter(part -> part.getArea() > 0)
            .toList();
    if (parts.isEmpty()) {
      return null;
    }
    Geometry area = all.getFactory().buildGeometry(parts);
    Window clipped = Window.of(area);
    return area.getArea() >= (1 - 1e-12) * clipped.bounds().area()
        ? Window.of(clipped.bounds())
        : clipped;
  }

  private static double[] numbers(String text) {
    return Arrays.stream(text.replaceAll("[\\[\\]()]", "").strip().split("\\s*[,;]\\s*|\\s+", -1))
        .mapToDouble(Numbers::parse)
        .toArray();
  }

  private static Window rectangle(double[] sides, Function<String, BadInput> error) {
    if (sides.length != 4 || !Arrays.stream(sides).allMatch(side -> Math.abs(side) < 1e15)) {
      throw error.apply("Give four numbers xmin,xmax,ymin,ymax, a WKT polygon, or a file.");
    }
    if (sides[0] >= sides[1] || sides[2] >= sides[3]) {
      throw error.apply(
          "The order is xmin,xmax,ymin,ymax, and each maximum must be above its minimum.");
    }
    return Window.of(new Box(sides[0], sides[1], sides[2], sides[3]));
  }

  private Map<String, Window> file(Storage storage, String path, Progress progress) {
    String text = TextLines.text(storage, InputFile.only(storage, path, limits)).strip();
    if (NUMBERS.matcher(text).matches() && numbers(text).length == 4) {
      return Map.of("", rectangle(numbers(text), cure -> new BadInput(path + ": " + cure)));
    }
    Polygons polygons = new Polygons(path, limits);
    Map<String, List<Geometry>> parts;
    if (Polygons.isWkt(text)) {
      parts = Map.of("", polygons.wkt(text));
    } else if (text.startsWith("{")) {
      parts = polygons.geoJson(text, this::plotColumn);
    } else {
      parts = table(Sheet.read(storage, path, limits, ColumnRole::known), polygons, progress);
    }
    if (parts.isEmpty()) {
      throw polygons.bad(
          "there is no outline in it. Give WKT, GeoJSON, or a table of corners with the columns x and y");
    }
    if (parts.getOrDefault("", List.of()).size() > 1) {
      progress.note(
          path
              + ": its "
              + parts.getOrDefault("", List.of()).size()
              + " outlines together are one window. For a window each, name their plots in a column or property called plot.");
    }
    Map<String, Window> windows = new TreeMap<>();
    parts.forEach((plot, shapes) -> windows.put(plot, polygons.window(shapes)));
    return windows;
  }

  /** The column or property that names each outline's plot, or -1. */
  private int plotColumn(List<String> header) {
    return keys.stream()
        .mapToInt(key -> ColumnRole.named(header, key))
        .filter(column -> column >= 0)
        .findFirst()
        .orElseGet(() -> ColumnRole.PLOT.in(ColumnRole.keys(header), i -> true));
  }

  /** A table has a rectangle, a WKT polygon or a corner on each row. */
  private Map<String, List<Geometry>> table(Sheet sheet, Polygons polygons, Progress progress) {
    int plot = plotColumn(sheet.header());
    Map<String, List<Integer>> rows =
        IntStream.range(0, sheet.size())
            .boxed()
            .collect(
                Collectors.groupingBy(
                    row -> plot < 0 ? "" : sheet.text(row, sheet.header().get(plot))));
    Optional<String> wkt = Stream.of("wkt", "window", "geometry").filter(sheet::has).findFirst();
    Map<String, List<Geometry>> parts = new TreeMap<>();
    rows.forEach(
        (name, own) -> {
          if (SIDES.stream().allMatch(sheet::has)) {
            parts.put(
                name,
                own.stream()
                    .map(
                        row ->
                            rectangle(
                                    SIDES.stream()
                                        .mapToDouble(side -> sheet.number(row, side))
                                        .toArray(),
                                    cure -> sheet.bad(row, cure))
                                .geometry())
                    .toList());
          } else if (wkt.isPresent()) {
            parts.put(
                name,
                own.stream()
                    .flatMap(row -> polygons.wkt(sheet.text(row, wkt.get())).stream())
                    .toList());
          } else {
            parts.put(name, corners(sheet, own, polygons, progress));
          }
        });
    return parts;
  }

  /** The rings of a table of corners. A ring inside another is a hole. */
  private static List<Geometry> corners(
      Sheet sheet, List<Integer> rows, Polygons polygons, Progress progress) {
    List<String> xy = GridTable.coordinates(sheet);
    Optional<String> part = Stream.of("ring", "part").filter(sheet::has).findFirst();
    Map<String, List<Coordinate>> rings = new LinkedHashMap<>();
    for (int row : rows) {
      Optional<String> centre =
          sheet.header().stream()
              .map(column -> sheet.text(row, column))
              .filter(
                  cell ->
                      CENTRE.matcher(cell).find()
                          && !cell.matches("(?is).*(north|south|east|west|edge|side).*"))
              .findFirst();
      if (centre.isPresent()) {
        progress.note(
            sheet.path() + ": " + Wording.quoted(centre.get()) + " is not taken for a corner.");
      } else {
        rings
            .computeIfAbsent(
                part.map(column -> sheet.text(row, column)).orElse(""), name -> new ArrayList<>())
            .add(new Coordinate(sheet.number(row, xy.get(0)), sheet.number(row, xy.get(1))));
      }
    }
    List<Geometry> parts = new ArrayList<>();
    for (Geometry ring :
        rings.values().stream()
            .map(polygons::outline)
            .sorted(Comparator.comparingDouble(shape -> -shape.getArea()))
            .toList()) {
      polygons.check(ring);
      int around =
          IntStream.range(0, parts.size())
              .filter(i -> parts.get(i).covers(ring))
              .findFirst()
              .orElse(-1);
      if (around < 0) {
        parts.add(ring);
      } else {
        parts.set(around, OverlayNGRobust.overlay(parts.get(around), ring, OverlayNG.DIFFERENCE));
      }
    }
    return parts;
  }
}
