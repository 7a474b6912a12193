package org.coppice.table;

import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.ToIntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.coppice.base.BadInput;
import org.coppice.base.Numbers;
import org.coppice.base.Wording;
import org.coppice.settings.Settings;
import org.coppice.storage.InputLimits;
import org.coppice.storage.Storage;

/**
 * A table that is small enough to hold, as text: radii, coefficients, an earlier result. It may be
 * saved in any of the ways that a census may, but Parquet.
 */
public final class Sheet {
  private static final int BYTES_PER_CELL = 48;

  private final String path;
  private final List<String> header;
  private final List<RawRow> rows;
  private final Decimals decimals;
  private final Map<String, Integer> indexes = new ConcurrentHashMap<>();

  private Sheet(String path, List<String> header, List<RawRow> rows, Decimals decimals) {
    this.path = path;
    this.header = header;
    this.rows = rows;
    this.decimals = decimals;
  }

  public static Sheet read(Storage storage, String path) {
    return read(storage, path, InputLimits.of(Settings.defaults()), names -> 0);
  }

  /** Reads a table whose header is the row with most known names. */
  public static Sheet read(
      Storage storage, String path, InputLimits limits, ToIntFunction<List<String>> known) {
    SavedTable table =
        SavedTable.at(storage, path, TableDialect.automatic(limits), known, names -> false);
    List<String> header = table.heading().names();
    List<RawRow> rows = new ArrayList<>();
    double bytes = 0;
    try (Stream<RawRow> all = table.rows(storage)) {
      for (Iterator<RawRow> each = all.iterator(); each.hasNext(); ) {
        RawRow row = each.next();
        if (row.width() > header.size()) {
          throw new BadInput(
              path
                  + ", line "
                  + row.number()
                  + " has "
                  + row.width()
                  + " cells, and the header "
                  + header.size()
                  + ". Put quotes around text that holds the separator.");
        }
        for (String cell : row.cells()) {
          bytes += BYTES_PER_CELL + cell.length();
        }
        InputLimits.checkMemory(path, bytes);
        rows.add(row);
      }
    }
    // A column of names may hold anything, so only columns of numbers show the decimal mark.
    int[] numeric =
        IntStream.range(0, header.size())
            .filter(
                column ->
                    !ColumnRole.SPECIES.matches(header.get(column))
                        && !header.get(column).equals("other"))
            .toArray();
    return new Sheet(path, header, rows, table.decimals(numeric));
  }

  /** A header and then rows, with text escaped as in our CSV. */
  public static Sheet ofLines(String path, List<String[]> lines) {
    return new Sheet(
        path,
        List.of(lines.get(0)),
        IntStream.range(1, lines.size()).mapToObj(i -> new RawRow(i + 1L, lines.get(i))).toList(),
        Decimals.POINT);
  }

  public String path() {
    return path;
  }

  public List<String> header() {
    return header;
  }

  public int size() {
    return rows.size();
  }

  /** Whether there is such a column. Case does not matter. */
  public boolean has(String column) {
    return index(column) >= 0;
  }

  private int index(String column) {
    return indexes.computeIfAbsent(column, name -> ColumnRole.named(header, name));
  }

  /** A cell's text; empty where there is none. */
  public String text(int row, String column) {
    if (!has(column)) {
      throw new BadInput(
          path
              + " has no column "
              + column
              + ". Its columns are "
              + Wording.list(header)
              + ". Add or rename one.");
    }
    return ResultCsv.unescape(rows.get(row).cell(index(column)));
  }

  /** A cell that must be a number. */
  public double number(int row, String column) {
    String text = text(row, column);
    double value = decimals.parse(text);
    if (Double.isNaN(value)) {
      throw bad(
          row,
          column
              + " is "
              + Wording.quoted(text)
              + (decimals.isAmbiguous(text)
                  ? ", whose comma may mark decimals or thousands. Write it with a decimal point."
                  : ". Give a number."));
    }
    return value;
  }

  public double positive(int row, String column) {
    double value = number(row, column);
    if (value <= 0) {
      throw bad(row, "the " + column + " is " + Numbers.brief(value) + ". Give one above 0.");
    }
    return value;
  }

  /** A cell that is a number, or NaN if it is empty or NA. */
  public double optionalNumber(int row, String column) {
    return Decimals.isMissing(text(row, column)) ? Double.NaN : number(row, column);
  }

  /** Whether a cell is a number. */
  public boolean isNumber(int row, String column) {
    return !Double.isNaN(decimals.parse(text(row, column)))
        || decimals.isAmbiguous(text(row, column));
  }

  /** The error for one row. */
  public BadInput bad(int row, String causeAndCure) {
    return new BadInput(path + ", line " + rows.get(row).number() + ": " + causeAndCure);
  }
}
