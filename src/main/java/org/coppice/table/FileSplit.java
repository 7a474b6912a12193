package org.coppice.table;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.coppice.base.BadInput;
import org.coppice.storage.Storage;
import org.coppice.storage.TextLines;

/**
 * An input split: the part of a table that one task reads.
 *
 * @param index its table's place among those of the census
 * @param end the rows that start before this byte belong to it
 * @param before the number of lines before it
 */
public record FileSplit(int index, SavedTable table, long start, long end, long before)
    implements Serializable {
  /** What stands for the count of lines of a piece that cannot be read alone. */
  private static final long BROKEN = -1;

  public static FileSplit whole(int index, SavedTable table) {
    return new FileSplit(index, table.withoutSample(), 0, Long.MAX_VALUE, 0);
  }

  /** Pieces of about so many bytes, whose lines are not yet numbered. */
  public static List<FileSplit> cut(int index, SavedTable table, long size, long bytes) {
    int count = table.splittable() ? (int) Math.max(1, size / bytes) : 1;
    return IntStream.range(0, count)
        .mapToObj(
            k ->
                new FileSplit(
                    index,
                    table.withoutSample(),
                    k * bytes,
                    k + 1 < count ? (k + 1) * bytes : Long.MAX_VALUE,
                    0))
        .toList();
  }

  /**
   * One table's pieces with their lines numbered, given each one's {@link #lines}. The first piece
   * starts at a row, and so does each that follows one whose last row ends in it. If a cut falls
   * inside a quoted cell or the title lines, the table is one piece.
   */
  public static List<FileSplit> numbered(List<FileSplit> pieces, List<Long> lines) {
    FileSplit first = pieces.get(0);
    if (lines.contains(BROKEN) || lines.get(0) < first.table.heading().line()) {
      return List.of(whole(first.index, first.table));
    }
    List<FileSplit> numbered = new ArrayList<>();
    long before = 0;
    for (FileSplit piece : pieces) {
      numbered.add(new FileSplit(piece.index, piece.table, piece.start, piece.end, before));
      before += lines.get(numbered.size() - 1);
    }
    return numbered;
  }

  /** How many lines it has. No piece follows the last, so that is not counted. */
  public long lines(Storage storage) {
    if (end == Long.MAX_VALUE) {
      return 0;
    }
    try (TextLines lines = open(storage)) {
      DelimitedText rows = new DelimitedText(lines, Objects.requireNonNull(table.separator()));
      long counted = 0;
      boolean spans = false;
      while (lines.position() < end && rows.skip()) {
        spans = lines.start() >= end;
        counted = lines.number();
      }
      return spans ? BROKEN : counted;
    } catch (BadInput e) {
      // If the fault is real, reading the table as one piece meets it again, and at its true line.
      return BROKEN;
    }
  }

  /** Its rows. The stream must be closed. */
  public Stream<RawRow> rows(Storage storage) {
    if (start == 0 && end == Long.MAX_VALUE) {
      return table.rows(storage);
    }
    TextLines lines = open(storage);
    return table.rows(lines, end).onClose(lines::close);
  }

  private TextLines open(Storage storage) {
    return start == 0
        ? TextLines.of(storage, table.member(), null)
        : TextLines.from(storage, table.member(), start, before);
  }
}
