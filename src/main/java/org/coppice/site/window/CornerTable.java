package org.coppice.site.window;

import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.coppice.base.Progress;
import org.coppice.base.Wording;
import org.coppice.gis.Rings;
import org.coppice.site.raster.GridTable;
import org.coppice.table.ColumnRole;
import org.coppice.table.Decimals;
import org.coppice.table.Sheet;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Geometry;

/**
 * One plot's rows in a table of corners. A ring ends where a column of rings changes, at a row
 * without coordinates, or where it returns to its first corner.
 */
final class CornerTable {
  private static final Pattern CENTRE = Pattern.compile("(?i)\\bcent(er|re)\\b");

  /** Names of rings in spatstat, sf, ggplot2 and GIS exports. */
  private static final Pattern RING =
      Pattern.compile("[spf]?id|subid|l\\d|sign|hole|(ring|part|piece|group|shape|poly|object).*");

  /** A corner with the number of empty rows before it. */
  private record Corner(int row, int gaps, Coordinate at) {}

  private final Sheet sheet;
  private final Progress progress;
  private final Rings rings;
  private final List<String> xy;
  private final List<Corner> corners = new ArrayList<>();

  CornerTable(Sheet sheet, List<Integer> rows, Progress progress) {
    this.sheet = sheet;
    this.progress = progress;
    rings = new Rings(sheet.path());
    xy = GridTable.coordinates(sheet);
    int gaps = 0;
    for (int row : rows) {
      Optional<String> centre = centre(row);
      if (centre.isPresent()) {
        progress.note(
            sheet.path() + ": " + Wording.quoted(centre.get()) + " is not taken for a corner.");
      } else if (sheet.header().stream()
          .allMatch(column -> column.isEmpty() || Decimals.isMissing(sheet.text(row, column)))) {
        gaps++;
      } else {
        Coordinate at = new Coordinate(sheet.number(row, xy.get(0)), sheet.number(row, xy.get(1)));
        rings.check(at);
        corners.add(new Corner(row, gaps, at));
      }
    }
  }

  private Optional<String> centre(int row) {
    return sheet.header().stream()
        .map(column -> sheet.text(row, column))
        .filter(
            cell ->
                CENTRE.matcher(cell).find()
                    && !cell.matches("(?is).*(north|south|east|west|edge|side).*"))
        .findFirst();
  }

  List<Geometry> polygons() {
    List<String> columns = new ArrayList<>();
    Stream.of("ring", "part").filter(sheet::has).limit(1).forEach(columns::add);
    for (String column : sheet.header()) {
      if (!xy.contains(column) && !columns.contains(column) && tellsRings(columns, column)) {
        columns.add(column);
      }
    }
    return rings.nested(split(columns), sheet.has("sign"));
  }

  /**
   * Whether a further column parts the corners into more rings. One of an unknown name may only
   * label the sides of a single outline, so it counts if they make none or one part is a hole.
   */
  private boolean tellsRings(List<String> columns, String column) {
    List<List<Coordinate>> joined = split(columns);
    List<List<Coordinate>> apart =
        split(Stream.concat(columns.stream(), Stream.of(column)).toList());
    if (apart.size() == joined.size() || !apart.stream().allMatch(this::isRing)) {
      return false;
    }
    if (RING.matcher(ColumnRole.key(column)).matches()
        || !joined.stream().allMatch(this::isRing)
        || holes(apart) > holes(joined)) {
      return true;
    }
    progress.warn(
        sheet.path()
            + ": the corners are joined across the values of the column "
            + Wording.brief(column)
            + ". If each value is an outline of its own, call that column ring.");
    return false;
  }

  private int holes(List<List<Coordinate>> all) {
    return all.size() - rings.nested(all, false).size();
  }

  private boolean isRing(List<Coordinate> ring) {
    return ring.stream().distinct().limit(3).count() == 3
        && Polygons.mended(rings.polygon(List.of(ring)).get(0)).isPresent();
  }

  private List<List<Coordinate>> split(List<String> columns) {
    Map<List<?>, List<Coordinate>> groups = new LinkedHashMap<>();
    for (Corner corner : corners) {
      List<String> values = columns.stream().map(name -> sheet.text(corner.row, name)).toList();
      groups.computeIfAbsent(List.of(corner.gaps, values), key -> new ArrayList<>()).add(corner.at);
    }
    return groups.values().stream().map(CornerTable::closed).flatMap(Collection::stream).toList();
  }

  /** Cuts the corners after each return to the start that leaves enough for another ring. */
  private static List<List<Coordinate>> closed(List<Coordinate> all) {
    List<List<Coordinate>> parts = new ArrayList<>();
    int start = 0;
    for (int k = 3; k < all.size() - 3; k++) {
      if (k - start >= 3
          && all.get(k).equals(all.get(start))
          && !all.get(k).equals(all.get(k - 1))) {
        parts.add(all.subList(start, k + 1));
        start = k + 1;
      }
    }
    // A path that goes on from its start and ends there is one outline that touches itself.
    if (start > 0 && all.get(all.size() - 1).equals(all.get(0))) {
      return List.of(all);
    }
    parts.add(all.subList(start, all.size()));
    return parts;
  }
}
