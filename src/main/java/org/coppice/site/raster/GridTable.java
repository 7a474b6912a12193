package org.coppice.site.raster;

import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.coppice.base.BadInput;
import org.coppice.gis.Crs;
import org.coppice.gis.PositionNames;
import org.coppice.space.Box;
import org.coppice.space.Grid;
import org.coppice.space.Raster;
import org.coppice.storage.InputLimits;
import org.coppice.table.ColumnRole;
import org.coppice.table.Decimals;
import org.coppice.table.Sheet;
import org.jspecify.annotations.Nullable;

/**
 * Maps given as a table: x, y and a column for each map, in any order of rows. Cells that have no
 * row have no data.
 */
public final class GridTable {
  /** Where in its cell each point of the table lies. */
  enum Registration {
    /** By how the points lie in the window. */
    AUTO(0.5, ""),
    CENTRES(0.5, "points at the cells' centres"),
    NODES(0.5, "points at nodes, each the centre of its cell"),
    CORNERS(0, "points at the cells' south-west corners"),
    UPPER_CORNERS(1, "points at the cells' north-east corners");

    /** The part of a cell that lies below and to the left of its point. */
    private final double below;

    private final String words;

    Registration(double below, String words) {
      this.below = below;
      this.words = words;
    }
  }

  /** How far from even printed coordinates may be, as a share of a cell. */
  private static final double ROUNDING = 0.05;

  /** The evenly spaced points along one axis. */
  private record Axis(double first, double step, int count) {
    double last() {
      return first + (count - 1) * step;
    }

    int index(double value) {
      return (int) Math.round((value - first) / step);
    }

    /**
     * Whether cells with this part below their points would just fill the range, which may be a
     * bounding box.
     */
    boolean fills(double below, double from, double to) {
      return Math.abs(first - below * step - from) < step / 4
          && Math.abs(last() + (1 - below) * step - to) < step / 4;
    }

    boolean ends(double from, double to) {
      return Math.abs(first - from) < step / 4 && Math.abs(last() - to) < step / 4;
    }

    /** A cell's edge, moved on to the window's if only rounding parts them. */
    double edge(double cells, double window) {
      double edge = first + cells * step;
      return Math.abs(edge - window) < 1e-3 * step ? window : edge;
    }
  }

  private GridTable() {}

  /** The names of the x and y columns; the first two in a table without a header. */
  public static List<String> coordinates(Sheet sheet) {
    int[] columns =
        sheet.has("V1") && sheet.has("V2")
            ? new int[] {0, 1}
            : ColumnRole.coordinates(sheet.header());
    columns = columns.length > 0 ? columns : PositionNames.DEGREES.in(sheet.header());
    if (columns.length == 0) {
      throw new BadInput(
          sheet.path()
              + " "
              + ColumnRole.withoutCoordinates(sheet.header())
              + " Name its coordinates x and y.");
    }
    return Arrays.stream(columns).mapToObj(sheet.header()::get).toList();
  }

  /** WGS 84 if the coordinates are called longitude and latitude, and else null. */
  public static @Nullable Crs crs(Sheet sheet) {
    List<String> xy = coordinates(sheet);
    return PositionNames.DEGREES.are(xy.get(0), xy.get(1)) ? Crs.WGS84 : null;
  }

  /** The maps of these columns, or of all if none are named. */
  static List<MapLayer> read(
      Sheet sheet, List<String> columns, Registration given, Box window, InputLimits limits) {
    List<String> xy = coordinates(sheet);
    List<String> names =
        !columns.isEmpty()
            ? columns
            : sheet.header().stream()
                .filter(name -> !name.isEmpty() && !xy.contains(name))
                .distinct()
                .toList();
    if (names.isEmpty() || sheet.size() == 0) {
      throw new BadInput(
          sheet.path() + " has no values. Give a table of x, y and a value for each cell.");
    }
    double[] x =
        IntStream.range(0, sheet.size()).mapToDouble(row -> sheet.number(row, xy.get(0))).toArray();
    double[] y =
        IntStream.range(0, sheet.size()).mapToDouble(row -> sheet.number(row, xy.get(1))).toArray();
    Axis across = axis(x, sheet, xy.get(0), window.xmin(), window.xmax());
    Axis up = axis(y, sheet, xy.get(1), window.ymin(), window.ymax());
    limits.checkRaster(sheet.path(), (double) across.count * up.count * names.size());
    Registration registration =
        given == Registration.AUTO ? registration(across, up, window) : given;
    double below = registration.below;
    Grid grid =
        new Grid(
            new Box(
                across.edge(-below, window.xmin()),
                across.edge(across.count - below, window.xmax()),
                up.edge(-below, window.ymin()),
                up.edge(up.count - below, window.ymax())),
            across.count,
            up.count);
    int[] cells = new int[x.length];
    BitSet taken = new BitSet();
    for (int row = 0; row < cells.length; row++) {
      cells[row] = up.index(y[row]) * across.count + across.index(x[row]);
      if (taken.get(cells[row])) {
        throw sheet.bad(row, "an earlier line has the same x and y. Give each cell once.");
      }
      taken.set(cells[row]);
    }
    return names.stream().map(name -> layer(sheet, name, grid, cells, registration)).toList();
  }

  private static Registration registration(Axis across, Axis up, Box window) {
    if (across.ends(window.xmin(), window.xmax()) && up.ends(window.ymin(), window.ymax())) {
      return Registration.NODES;
    }
    return Stream.of(Registration.CORNERS, Registration.UPPER_CORNERS)
        .filter(
            each ->
                across.fills(each.below, window.xmin(), window.xmax())
                    && up.fills(each.below, window.ymin(), window.ymax()))
        .findFirst()
        .orElse(Registration.CENTRES);
  }

  private static Axis axis(double[] values, Sheet sheet, String name, double from, double to) {
    double[] sorted = Arrays.stream(values).sorted().toArray();
    double range = sorted[sorted.length - 1] - sorted[0];
    if (range == 0) {
      return new Axis(sorted[0], to - from, 1);
    }
    // Coordinates that passed through a float differ in their last digits.
    double noise = 1e-6 * range;
    double[] gaps =
        IntStream.range(1, sorted.length)
            .mapToDouble(i -> sorted[i] - sorted[i - 1])
            .filter(gap -> gap > noise)
            .toArray();
    double least = Arrays.stream(gaps).min().orElse(range);
    int steps = Math.max(1, (int) Arrays.stream(gaps).map(gap -> Math.rint(gap / least)).sum());
    Axis axis = new Axis(sorted[0], range / steps, steps + 1);
    for (int row = 0; row < values.length; row++) {
      if (!(Math.abs((values[row] - axis.first) / axis.step - axis.index(values[row])) <= ROUNDING)
          || steps > 10L * (gaps.length + 1)) {
        throw sheet.bad(
            row,
            name
                + " is not evenly spaced, so this is no grid. Interpolate the samples on to a regular grid first.");
      }
    }
    return axis;
  }

  /** A column is categorical if most of its cells are not numbers. */
  private static MapLayer layer(
      Sheet sheet, String name, Grid grid, int[] cells, Registration registration) {
    int[] filled =
        IntStream.range(0, cells.length)
            .filter(row -> !Decimals.isMissing(sheet.text(row, name)))
            .toArray();
    boolean numeric =
        Arrays.stream(filled).filter(row -> sheet.isNumber(row, name)).count() * 2 >= filled.length;
    // Among words, "none" is a class like any other.
    int[] rows =
        numeric
            ? filled
            : IntStream.range(0, cells.length)
                .filter(
                    row ->
                        !Decimals.isMissing(sheet.text(row, name))
                            || sheet.text(row, name).equalsIgnoreCase("none"))
                .toArray();
    List<String> classes =
        numeric
            ? List.of()
            : Arrays.stream(rows)
                .mapToObj(row -> sheet.text(row, name))
                .distinct()
                .sorted()
                .toList();
    double[] values = new double[grid.size()];
    Arrays.fill(values, Double.NaN);
    for (int row : rows) {
      values[cells[row]] =
          numeric
              ? AsciiGrid.unless(
                  AsciiGrid.NO_DATA, AsciiGrid.unless(-Float.MAX_VALUE, sheet.number(row, name)))
              : Collections.binarySearch(classes, sheet.text(row, name));
    }
    return new MapLayer(name, new Raster(grid, values), classes, registration.words);
  }
}
