package org.coppice.site.window;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.coppice.base.BadInput;
import org.coppice.base.Progress;
import org.coppice.base.Wording;
import org.coppice.gis.Crs;
import org.coppice.gis.FeatureLayer;
import org.coppice.gis.Rings;
import org.coppice.gis.VectorFile;
import org.coppice.site.raster.GridTable;
import org.coppice.space.Window;
import org.coppice.storage.InputFile;
import org.coppice.storage.InputLimits;
import org.coppice.storage.Storage;
import org.coppice.storage.TextLines;
import org.coppice.table.ColumnRole;
import org.coppice.table.Sheet;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.LineString;

/**
 * A file of windows: a GIS layer, WKT, four numbers or a table.
 *
 * @param keys the census's columns of plots and of analyses, by which windows may be keyed
 * @param layerSetting the setting that names a layer
 * @param layerName its value
 */
record OutlineFile(
    InputLimits limits, List<String> keys, String layerSetting, @Nullable String layerName) {
  StatedWindows read(Storage storage, String path, Progress progress) {
    List<InputFile> members = InputFile.in(storage, path, limits);
    Optional<VectorFile> vector = VectorFile.of(storage, members, null);
    Polygons polygons = new Polygons(path, limits);
    if (vector.isPresent()) {
      FeatureLayer layer =
          vector
              .get()
              .layer(layerName, layerSetting, 2, 1)
              .orElseThrow(
                  () -> polygons.bad("there is no polygon in it. Give the plot's outline"));
      return windows(shapes(layer, progress), layer.crs(), polygons, progress);
    }
    String text = TextLines.text(storage, InputFile.only(path, members)).strip();
    if (Outlines.NUMBERS.matcher(text).matches() && Outlines.numbers(text).length == 4) {
      Window box =
          Outlines.rectangle(Outlines.numbers(text), cure -> new BadInput(path + ": " + cure));
      return new StatedWindows(Map.of("", box), null);
    }
    if (Polygons.isWkt(text)) {
      return windows(Map.of("", polygons.wkt(text)), Polygons.srid(text), polygons, progress);
    }
    return table(Sheet.read(storage, path, limits, ColumnRole::known), polygons, progress);
  }

  private static StatedWindows windows(
      Map<String, List<Geometry>> parts, @Nullable Crs crs, Polygons polygons, Progress progress) {
    if (parts.isEmpty()) {
      throw polygons.bad(
          "there is no outline in it. Give polygons, closed lines, or a table of corners with the columns x and y");
    }
    int unnamed = parts.getOrDefault("", List.of()).size();
    if (unnamed > 1) {
      progress.note(
          polygons.place()
              + ": its "
              + unnamed
              + " outlines together are one window. For a window each, name their plots in a column or property called plot.");
    }
    Map<String, Window> windows = new TreeMap<>();
    parts.forEach((plot, shapes) -> windows.put(plot, polygons.window(shapes)));
    return new StatedWindows(windows, crs);
  }

  /** A layer's polygons by plot. In a layer without any, closed lines are the outlines. */
  private Map<String, List<Geometry>> shapes(FeatureLayer layer, Progress progress) {
    int plot = plotColumn(layer.fields());
    boolean lines = !layer.has(2);
    Map<String, List<Geometry>> parts = new TreeMap<>();
    int others = 0;
    for (FeatureLayer.Feature feature : layer.only(false).features()) {
      for (Geometry part : feature.parts()) {
        if (lines ? part instanceof LineString line && line.isClosed() : part.getDimension() == 2) {
          parts
              .computeIfAbsent(plot < 0 ? "" : feature.cells()[plot], name -> new ArrayList<>())
              .add(part);
        } else {
          others++;
        }
      }
    }
    if (lines) {
      parts.replaceAll(
          (name, own) ->
              new Rings(layer.label())
                  .nested(
                      own.stream().map(line -> List.of(line.getCoordinates())).toList(), false));
    }
    if (others > 0 && !parts.isEmpty()) {
      progress.note(
          layer.label()
              + ": passed over "
              + Wording.count(others, "other shape")
              + " with no area.");
    }
    return parts;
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
  private StatedWindows table(Sheet sheet, Polygons polygons, Progress progress) {
    int plot = plotColumn(sheet.header());
    Map<String, List<Integer>> rows =
        IntStream.range(0, sheet.size())
            .boxed()
            .collect(
                Collectors.groupingBy(
                    row -> plot < 0 ? "" : sheet.text(row, sheet.header().get(plot))));
    Optional<String> wkt = Stream.of("wkt", "window", "geometry").filter(sheet::has).findFirst();
    Map<String, List<Geometry>> parts = new TreeMap<>();
    Crs crs = null;
    for (Map.Entry<String, List<Integer>> each : rows.entrySet()) {
      List<Integer> own = each.getValue();
      if (Outlines.SIDES.stream().allMatch(sheet::has)) {
        parts.put(each.getKey(), own.stream().map(row -> rectangle(sheet, row)).toList());
      } else if (wkt.isPresent()) {
        crs = Polygons.srid(sheet.text(0, wkt.get()));
        parts.put(
            each.getKey(),
            own.stream()
                .flatMap(row -> polygons.wkt(sheet.text(row, wkt.get())).stream())
                .toList());
      } else {
        crs = GridTable.crs(sheet);
        parts.put(each.getKey(), new CornerTable(sheet, own, progress).polygons());
      }
    }
    return windows(parts, crs, polygons, progress);
  }

  private static Geometry rectangle(Sheet sheet, int row) {
    double[] sides = Outlines.SIDES.stream().mapToDouble(side -> sheet.number(row, side)).toArray();
    return Outlines.rectangle(sides, cure -> sheet.bad(row, cure)).geometry();
  }
}
