package org.coppice.io;

import java.io.Serializable;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import java.util.regex.Pattern;
import org.coppice.base.BadInput;
import org.coppice.base.Numbers;
import org.jspecify.annotations.Nullable;

/**
 * Turns the rows of one table into stems, rejecting those that can be judged alone. The driver and
 * the executors use it alike.
 */
final class RowReader implements Serializable {
  /** The species of a census that has no such column. */
  static final String ONE_SPECIES = "all";

  /** The remark on a row of a table without statuses whose codes include D. */
  static final String CODED_DEAD = "coded D";

  private static final long serialVersionUID = 1L;
  private static final double FURTHEST = 1e15;
  private static final Pattern DEAD_CODE = Pattern.compile("(^|[;, ])D($|[;, ])");

  private final String label;
  private final String file;
  private final Columns columns;
  private final Decimals decimals;
  private final boolean strictWidth;
  private final Preparation preparation;
  private final SpeciesTable table;
  private final boolean aliveFlag;
  private final ConcurrentHashMap<String, String[]> joined = new ConcurrentHashMap<>();

  /**
   * With {@code strictWidth}, as between spaces, a short row cannot be lined up with the header.
   */
  RowReader(
      String label,
      String file,
      Columns columns,
      Decimals decimals,
      boolean strictWidth,
      Preparation preparation,
      SpeciesTable table) {
    this.label = label;
    this.file = file;
    this.columns = columns;
    this.decimals = decimals;
    this.strictWidth = strictWidth;
    this.preparation = preparation;
    this.table = table;
    aliveFlag =
        columns.of(Role.STATUS) >= 0
            && Role.key(columns.names().get(columns.of(Role.STATUS))).equals("alive");
  }

  Columns columns() {
    return columns;
  }

  /** A row's stem, given the verdict of the SQL filter: true, false, or null for unknown. */
  Stem read(Line row, @Nullable Boolean passes) {
    Stem stem = new Stem();
    stem.file = file;
    stem.line = row.number();
    stem.group = text(row, columns.by());
    stem.plot = text(row, columns.of(Role.PLOT));
    stem.census = text(row, columns.of(Role.CENSUS));
    stem.tree = text(row, columns.of(Role.TREE));
    stem.id = text(row, columns.of(Role.STEM));
    stem.species = columns.of(Role.SPECIES) < 0 ? ONE_SPECIES : text(row, columns.of(Role.SPECIES));
    stem.type = text(row, columns.type());
    // Adding 0 turns -0 into 0, which is the same position.
    stem.x = number(row, columns.x()) + 0.0;
    stem.y = number(row, columns.y()) + 0.0;
    stem.diameter = number(row, columns.of(Role.DIAMETER));
    stem.mark =
        columns.of(Role.MARK) == columns.of(Role.DIAMETER)
            ? stem.diameter
            : number(row, columns.of(Role.MARK));
    stem.least = columns.least() < 0 ? preparation.minDiameter() : number(row, columns.least());
    judge(row, stem, passes);
    return stem;
  }

  private void judge(Line row, Stem stem, @Nullable Boolean passes) {
    if (row.width() > columns.own() || (strictWidth && row.width() < columns.own())) {
      stem.reject(
          Reason.WRONG_CELL_COUNT, row.width() + " cells for " + columns.own() + " columns");
    }
    if (preparation.census() != null
        && !stem.census.equalsIgnoreCase(preparation.census())
        && Numbers.parse(stem.census) != Numbers.parse(preparation.census())) {
      stem.reject(Reason.OTHER_CENSUS, stem.census);
    }
    if (!Objects.equals(passes, true)) {
      stem.reject(Reason.FILTER, passes == null ? "a value is missing" : "");
    }
    if (columns.of(Role.STATUS) >= 0 && !preparation.anyStatus()) {
      String status = Objects.requireNonNullElse(textOrNull(row, columns.of(Role.STATUS)), "NA");
      Reason verdict = Statuses.judge(status, preparation.statuses(), aliveFlag);
      if (verdict != Reason.KEPT) {
        stem.reject(verdict, status);
      }
    }
    if (!(Math.abs(stem.x) < FURTHEST && Math.abs(stem.y) < FURTHEST)) {
      String cell = cell(row, Math.abs(stem.x) < FURTHEST ? columns.y() : columns.x());
      stem.reject(Reason.NO_COORDINATES, Decimals.isMissing(cell) ? "" : Wording.brief(cell));
    }
    if (stem.species.isEmpty()) {
      stem.reject(Reason.NO_SPECIES);
    }
    if (columns.by() >= 0 && stem.group.isEmpty()) {
      stem.reject(Reason.NO_GROUP);
    }
    if (stem.isKept()
        && columns.codes() >= 0
        && DEAD_CODE.matcher(row.cell(columns.codes())).find()) {
      stem.detail = CODED_DEAD;
    }
  }

  /** A cell as text; empty if it is missing. */
  String text(Line row, int column) {
    return column < 0 ? "" : Names.clean(ResultCsv.unescape(cell(row, column)));
  }

  @Nullable String textOrNull(Line row, int column) {
    String text = text(row, column);
    return text.isEmpty() ? null : text;
  }

  /** A cell as a number; NaN if it is none. */
  double number(Line row, int column) {
    if (column < 0) {
      return Double.NaN;
    }
    String cell = cell(row, column);
    double value = (column < columns.own() ? decimals : Decimals.POINT).parse(cell);
    if (Double.isNaN(value) && decimals.isAmbiguous(cell)) {
      throw new BadInput(
          label
              + ", line "
              + row.number()
              + ": the comma in "
              + Wording.quoted(cell)
              + " may mark decimals or thousands. Set input.decimal to comma or point.");
    }
    return value;
  }

  /** Whether a cell is, or may be, a number. */
  boolean isNumber(Line row, int column) {
    return !Double.isNaN(Decimals.POINT.parse(cell(row, column)));
  }

  private String cell(Line row, int column) {
    if (column <= columns.own()) {
      return column < columns.own()
          ? row.cell(column)
          : file.replaceFirst("(?i)(\\.(csv|tsv|txt|xlsx|gz|zip|parquet|snappy))+$", "");
    }
    String species =
        columns.of(Role.SPECIES) > columns.own() ? "" : text(row, columns.of(Role.SPECIES));
    String[] cells = joined.get(species);
    if (cells == null) {
      cells = table.rows().getOrDefault(preparation.key(species), new String[0]);
      if (cells.length > 0) {
        joined.put(species, cells);
      }
    }
    return cells.length == 0 ? "" : cells[column - columns.own() - 1];
  }
}
