package org.coppice.io;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.function.ToIntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.coppice.base.BadInput;
import org.coppice.base.Spelling;
import org.jspecify.annotations.Nullable;

/**
 * A table in a text file or on a workbook's sheet, with its header found.
 *
 * @param sheet its name among the others in its file
 * @param separator null for a sheet
 * @param first its first rows; for a sheet, all
 * @param splittable whether it can be read from the middle
 * @param windows whether its first rows have text that is not UTF-8
 */
record SavedTable(
    Member member,
    String sheet,
    Reading reading,
    Reading.@Nullable Separator separator,
    Heading heading,
    List<Line> first,
    boolean splittable,
    boolean windows)
    implements Serializable {
  /** Enough rows to tell how numbers are written. */
  static final int SAMPLE = 1000;

  private static final int SAMPLE_BYTES = 4 << 20;

  /**
   * The table at a path. Of several sheets or zipped files, it is the one that is named, or the one
   * whose header has most of the known names.
   *
   * @param complete whether a header has all that is needed: two sheets that do are an error
   */
  static SavedTable at(
      Storage storage,
      String path,
      Reading reading,
      ToIntFunction<List<String>> known,
      Predicate<List<String>> complete) {
    List<Member> members = Member.in(storage, path, reading.limits());
    Map<String, Supplier<SavedTable>> sheets = new LinkedHashMap<>();
    for (Member member : members) {
      switch (member.format()) {
        case PARQUET ->
            throw new BadInput(
                path + " is a Parquet file, and only a census can be that. Save it as CSV.");
        case WORKBOOK ->
            Workbook.read(storage, member)
                .forEach(
                    (name, rows) ->
                        sheets.put(name, () -> sheet(member, name, rows, reading, known)));
        default ->
            sheets.put(
                Objects.requireNonNullElse(member.entry(), ""),
                () -> text(storage, member, reading, known));
      }
    }
    String wanted = reading.sheet();
    if (wanted != null && !sheets.containsKey("")) {
      return sheets.entrySet().stream()
          .filter(sheet -> sheet.getKey().equalsIgnoreCase(wanted))
          .findFirst()
          .orElseThrow(
              () ->
                  new BadInput(
                      path
                          + " has no "
                          + wanted
                          + ". Set input.sheet to one of "
                          + Wording.list(sheets.keySet())
                          + "."))
          .getValue()
          .get();
    }
    List<SavedTable> tables = new ArrayList<>();
    List<BadInput> refusals = new ArrayList<>();
    for (Supplier<SavedTable> sheet : sheets.values()) {
      try {
        tables.add(sheet.get());
      } catch (BadInput e) {
        refusals.add(e);
      }
    }
    List<SavedTable> usable =
        tables.stream().filter(table -> complete.test(table.heading.names())).toList();
    if (usable.size() > 1) {
      throw new BadInput(
          path
              + " holds several tables: "
              + Wording.list(usable.stream().map(SavedTable::sheet).toList())
              + ". Choose one with input.sheet.");
    }
    return (usable.isEmpty() ? tables : usable)
        .stream()
            .max(Comparator.comparingInt(table -> table.heading.known()))
            .orElseThrow(() -> refusals.isEmpty() ? empty(path) : refusals.get(0));
  }

  private static SavedTable sheet(
      Member member,
      String name,
      List<Line> rows,
      Reading reading,
      ToIntFunction<List<String>> known) {
    int width = rows.stream().limit(Heading.ROWS).mapToInt(Line::width).max().orElse(0);
    List<Line> top =
        rows.stream()
            .limit(Heading.ROWS)
            .map(
                row ->
                    new Line(
                        row.number(),
                        IntStream.range(0, width).mapToObj(row::cell).toArray(String[]::new)))
            .toList();
    Heading heading = Heading.find(top, known).orElseThrow(() -> empty(member.path()));
    return new SavedTable(
        member,
        name,
        reading,
        null,
        heading,
        rows.stream().filter(row -> row.number() > heading.line()).toList(),
        false,
        false);
  }

  private static SavedTable text(
      Storage storage, Member member, Reading reading, ToIntFunction<List<String>> known) {
    List<SavedTable> readings = new ArrayList<>();
    for (Reading.Separator separator :
        reading.separator() == null
            ? List.of(Reading.Separator.values())
            : List.of(reading.separator())) {
      try (Lines lines = Lines.of(storage, member, reading.encoding())) {
        Heading.find(top(lines, separator), known)
            .ifPresent(
                heading ->
                    readings.add(
                        new SavedTable(
                            member,
                            Objects.requireNonNullElse(member.entry(), ""),
                            reading,
                            separator,
                            heading,
                            List.of(),
                            lines.asStored(),
                            false)));
      }
    }
    SavedTable best =
        readings.stream()
            .max(Comparator.comparing(SavedTable::heading, Heading.LIKELIHOOD))
            .orElseThrow(() -> empty(member.label()));
    try (Lines lines = Lines.of(storage, member, reading.encoding())) {
      List<Line> first = best.rows(lines, SAMPLE_BYTES).limit(SAMPLE).toList();
      return new SavedTable(
          member,
          best.sheet,
          reading,
          best.separator,
          best.heading,
          first,
          best.splittable,
          lines.windows());
    }
  }

  /**
   * The first rows that are not blank. A fault below the first may come from trying the wrong
   * separator, and is left for the real reading.
   */
  private static List<Line> top(Lines lines, Reading.Separator separator) {
    List<Line> rows = new ArrayList<>();
    Delimited cut = new Delimited(lines, separator);
    try {
      for (Line row = cut.next();
          row != null && rows.size() < Heading.ROWS && lines.position() < SAMPLE_BYTES;
          row = cut.next()) {
        if (row.width() > 0
            && !Arrays.stream(row.cells()).allMatch(cell -> cell.matches("[,;|\\s]*"))) {
          rows.add(row);
        }
      }
    } catch (BadInput e) {
      if (rows.isEmpty()
          && (separator == Reading.Separator.COMMA
              || !String.valueOf(e.getMessage()).contains("quote"))) {
        throw e;
      }
    }
    return rows;
  }

  private static BadInput empty(String label) {
    return new BadInput(label + " is empty. Give a table with a header line and rows below it.");
  }

  /** Its name in messages. */
  String label() {
    return separator == null ? member.path() + " (sheet " + sheet + ")" : member.label();
  }

  /** How it was read, for the user. */
  String describe() {
    return label()
        + (separator == null ? "" : ", " + Spelling.of(separator) + "-separated")
        + (windows ? ", Windows-1252" : "")
        + (heading.named() && heading.line() > 1 ? ", header on line " + heading.line() : "");
  }

  /** The same without the rows that were held only as a sample, to be sent to executors. */
  SavedTable withoutSample() {
    return separator == null
        ? this
        : new SavedTable(
            member, sheet, reading, separator, heading, List.of(), splittable, windows);
  }

  /** All its rows that are not blank. The stream must be closed. */
  Stream<Line> rows(Storage storage) {
    if (separator == null) {
      return first.stream();
    }
    Lines lines = Lines.of(storage, member, reading.encoding());
    return rows(lines, Long.MAX_VALUE).onClose(lines::close);
  }

  /** The rows of a text file that start before the byte {@code end}. */
  Stream<Line> rows(Lines lines, long end) {
    Delimited cut = new Delimited(lines, Objects.requireNonNull(separator));
    Supplier<@Nullable Line> next = () -> lines.position() < end ? cut.next() : null;
    Stream<Line> rows =
        Stream.iterate(next.get(), Objects::nonNull, last -> next.get())
            .filter(row -> row.number() > heading.line());
    // A semicolon file that was saved again with commas has them at the ends of its lines.
    boolean padded =
        separator == Reading.Separator.SEMICOLON
            && heading.names().get(heading.names().size() - 1).endsWith(",");
    return (padded ? rows.map(SavedTable::unpadded) : rows).filter(row -> row.width() > 0);
  }

  private static Line unpadded(Line row) {
    String[] cells = row.cells();
    if (cells.length > 0) {
      cells[cells.length - 1] =
          org.apache.commons.lang3.StringUtils.stripEnd(cells[cells.length - 1], ",");
    }
    return row;
  }

  /** How the numbers in these columns are written. */
  Decimals decimals(int... columns) {
    return Decimals.of(
        first.stream().limit(SAMPLE).flatMap(row -> Arrays.stream(columns).mapToObj(row::cell)),
        separator == Reading.Separator.SEMICOLON);
  }
}
