package org.coppice.site.window;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.coppice.base.BadInput;
import org.coppice.base.Numbers;
import org.coppice.base.Progress;
import org.coppice.base.Wording;
import org.coppice.gis.Crs;
import org.coppice.gis.Projector;
import org.coppice.gis.Rings;
import org.coppice.settings.Settings;
import org.coppice.space.Box;
import org.coppice.space.Window;
import org.coppice.storage.InputLimits;
import org.coppice.storage.Storage;
import org.coppice.table.Grouping;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.operation.overlayng.OverlayNG;
import org.locationtech.jts.operation.overlayng.OverlayNGRobust;

/** A setting that gives windows: one for all plots, under the empty name, or one for each plot. */
public final class Outlines {
  static final List<String> SIDES = List.of("xmin", "xmax", "ymin", "ymax");
  static final Pattern NUMBERS = Pattern.compile("[\\s\\[(]*+[-+.0-9][-+0-9.eE,;\\s]*+[\\s\\])]*+");
  private static final Pattern CIRCLE = Pattern.compile("(?is)\\s*circle\\s*(\\(.*\\))\\s*");

  private final InputLimits limits;

  private final String setting;
  private final Projector projector;
  private final OutlineFile reader;

  private final Map<String, StatedWindows> written = new TreeMap<>();
  private final Map<String, String> files = new TreeMap<>();

  /** Checks all but the files, which wait for {@link #read}. */
  public Outlines(Settings settings, String key, InputLimits limits, Projector projector) {
    this.limits = limits;
    this.projector = projector;
    setting = key;
    List<String> keys =
        Stream.of(
                settings.has("columns.plot") ? settings.text("columns.plot") : "plot",
                Grouping.of(settings).name())
            .filter(name -> !name.isEmpty())
            .toList();
    String layer = key.equals("window") ? "input.window_layer" : "input.crop_layer";
    reader = new OutlineFile(limits, keys, layer, settings.optional(layer));
    if (settings.names(key).equals(SIDES.stream().sorted().toList())) {
      write(
          "",
          null,
          rectangle(
              SIDES.stream().mapToDouble(side -> settings.number(key + "." + side)).toArray(),
              cure -> settings.bad(key, cure)));
    } else if (settings.isBlock(key)) {
      settings.names(key).forEach(plot -> add(settings, Settings.child(key, plot), plot));
    } else if (settings.has(key) && !isEstimated(settings, key)) {
      add(settings, key, "");
    }
  }

  /** Whether the setting leaves the window to the census's trees. */
  private static boolean isEstimated(Settings settings, String key) {
    return key.equals("window") && (settings.is(key, "hull") || settings.is(key, "box"));
  }

  private void add(Settings settings, String key, String plot) {
    String text = String.join(",", settings.texts(key));
    Matcher circle = CIRCLE.matcher(text);
    if (settings.isList(key) || text.isBlank() || NUMBERS.matcher(text).matches()) {
      write(plot, null, rectangle(numbers(text), cure -> settings.bad(key, cure)));
    } else if (circle.matches()) {
      write(plot, null, circle(numbers(circle.group(1)), cure -> settings.bad(key, cure)));
    } else if (Polygons.isWkt(text) || text.matches("(?s)[A-Z]{5,} *\\(.*\\)")) {
      Polygons polygons = new Polygons(key, limits);
      write(plot, Polygons.srid(text), polygons.window(polygons.wkt(text)));
    } else {
      files.put(plot, settings.path(key));
    }
  }

  private void write(String plot, @Nullable Crs crs, Window window) {
    written.put(plot, new StatedWindows(Map.of(plot, window), crs));
  }

  public boolean isSet() {
    return !written.isEmpty() || !files.isEmpty();
  }

  /**
   * The windows by the name of their plot, in the system to work in.
   *
   * @param ofCensus whether they must hold a census, so that what seems to be degrees is refused
   */
  public Map<String, Window> read(Storage storage, boolean ofCensus, Progress progress) {
    Map<String, Window> windows = new TreeMap<>();
    written.values().forEach(each -> windows.putAll(placed(each, setting, ofCensus, progress)));
    files.forEach(
        (plot, path) -> {
          Map<String, Window> found =
              placed(reader.read(storage, path, progress), path, ofCensus, progress);
          if (plot.isEmpty()) {
            windows.putAll(found);
          } else {
            windows.put(plot, pick(found, List.of(plot), path));
          }
        });
    return windows;
  }

  private Map<String, Window> placed(
      StatedWindows stated, String place, boolean ofCensus, Progress progress) {
    List<Box> boxes = stated.windows().values().stream().map(Window::bounds).toList();
    boolean guessed =
        stated.crs() == null
            && (ofCensus || projector.isSet())
            && boxes.stream().allMatch(projector::seemDegrees);
    Box all = boxes.stream().reduce(Box.EMPTY, Box::union);
    Map<String, Window> windows = new TreeMap<>(stated.windows());
    Polygons polygons = new Polygons(place + ", when projected to crs", limits);
    Optional.ofNullable(guessed ? Crs.WGS84 : stated.crs())
        .flatMap(crs -> projector.fromOutline(place, crs, all, boxes.get(0), progress))
        .ifPresent(
            way ->
                windows.replaceAll(
                    (plot, window) -> polygons.window(Rings.parts(way.apply(window.geometry())))));
    return windows;
  }

  /** The window that has one of these names, or else the one for all. */
  public static Window pick(Map<String, Window> windows, List<String> names, String place) {
    List<String> given = names.stream().filter(name -> !name.isEmpty()).toList();
    Optional<Window> own =
        Stream.concat(given.stream().flatMap(Outlines::spellings), Stream.of(""))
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

  /** A GIS may hold the number of plot 1 as the real number 1.0. */
  private static Stream<String> spellings(String plot) {
    return Stream.of(plot, plot + ".0", plot.replaceFirst("^(\\d+)\\.0$", "$1"));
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

  static double[] numbers(String text) {
    return Arrays.stream(text.replaceAll("[\\[\\]()]", "").strip().split("\\s*[,;]\\s*|\\s+", -1))
        .mapToDouble(Numbers::parse)
        .toArray();
  }

  private static Window circle(double[] numbers, Function<String, BadInput> error) {
    double radius = numbers[numbers.length - 1];
    if ((numbers.length != 1 && numbers.length != 3)
        || !Arrays.stream(numbers).allMatch(number -> Math.abs(number) < 1e9 * radius)
        || !(radius > 1e-9 && radius < 1e9)) {
      throw error.apply("Give circle(radius) or circle(x, y, radius), with a radius above 0.");
    }
    double[] centre = numbers.length == 3 ? numbers : new double[2];
    return Window.of(Polygons.circle(centre[0], centre[1], radius));
  }

  static Window rectangle(double[] sides, Function<String, BadInput> error) {
    if (sides.length != 4 || !Arrays.stream(sides).allMatch(side -> Math.abs(side) < 1e15)) {
      throw error.apply("Give four numbers xmin,xmax,ymin,ymax, a WKT polygon, or a file.");
    }
    if (sides[0] >= sides[1] || sides[2] >= sides[3]) {
      throw error.apply(
          "The order is xmin,xmax,ymin,ymax, and each maximum must be above its minimum.");
    }
    return Window.of(new Box(sides[0], sides[1], sides[2], sides[3]));
  }
}
