package org.coppice.census.judge;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.BinaryOperator;
import org.coppice.base.Accumulator;
import org.coppice.base.Streams;
import org.coppice.base.Wording;
import org.coppice.census.row.CensusColumns;
import org.coppice.census.row.RowReader;
import org.coppice.census.stem.RejectReason;
import org.coppice.census.stem.Stem;
import org.coppice.table.ColumnRole;
import org.coppice.table.RawRow;

/**
 * A bottom-k sample of a census's rows: those whose values have the smallest hashes. It is the same
 * however the rows are ordered or cut. Use it to judge the columns that have no role.
 */
public final class RowSample implements Accumulator<RowBlock, RowSample> {
  private static final long serialVersionUID = 1L;

  private static final int ROWS = 4096;
  private static final int FEWEST_ROWS = 400;
  private static final int CELLS = 400_000;
  private static final int HASHED_COLUMNS = 32;
  private static final long BASE = 0x100000001b3L;
  private static final int MOST_NAMES = 50_000;
  private static final String BETWEEN = "\0";

  /** A sampled row starts with these values of its stem. The watched columns follow. */
  enum Field {
    ANALYSIS,
    PLOT,
    SPECIES,
    X,
    Y
  }

  private final int size;
  private final TreeMap<Long, String> rows = new TreeMap<>();

  /** Each genus and species that stand in one row. These are all counted, since one matters. */
  private final TreeSet<String> binomials = new TreeSet<>();

  private long seen;

  /** An empty sample of so many watched columns. */
  public RowSample(int columns) {
    size = Math.max(FEWEST_ROWS, Math.min(ROWS, CELLS / Math.max(1, columns)));
  }

  /** Where one table has the watched columns, and its genus: -1 where it has none. */
  record Source(RowReader reader, int[] watched, int genus) {
    static Source of(RowReader reader, List<String> watched) {
      CensusColumns columns = reader.columns();
      return new Source(
          reader,
          watched.stream().mapToInt(columns::find).toArray(),
          columns.of(ColumnRole.SPECIES) < 0 ? -1 : columns.genus());
    }
  }

  void offer(Source source, RawRow row, Stem stem) {
    // Other columns might save a row that lacks coordinates or a species.
    if (source.watched.length == 0
        || !(stem.isKept()
            || stem.reason == RejectReason.NO_COORDINATES
            || stem.reason == RejectReason.NO_SPECIES)) {
      return;
    }
    seen++;
    if (source.genus >= 0 && stem.isKept()) {
      addBinomial(stem.species + BETWEEN + source.reader.text(row, source.genus));
    }
    long hash = hash(source, row, stem);
    if (rows.size() < size || hash <= rows.lastKey()) {
      List<String> cells =
          new ArrayList<>(
              List.of(
                  stem.group + "\n" + stem.census,
                  stem.plot,
                  stem.species,
                  String.valueOf(stem.x),
                  String.valueOf(stem.y)));
      for (int column : source.watched) {
        cells.add(source.reader.text(row, column));
      }
      cells.replaceAll(RowSample::shortened);
      keep(hash, String.join(BETWEEN, cells));
    }
  }

  /** A polynomial in the values, mixed once, since every row of the census pays for it. */
  private static long hash(Source source, RawRow row, Stem stem) {
    long sum = Streams.of(Double.doubleToLongBits(stem.x)).key() + Double.doubleToLongBits(stem.y);
    sum = sum * BASE + stem.species.hashCode();
    sum = sum * BASE + stem.plot.hashCode();
    sum = sum * BASE + stem.group.hashCode();
    sum = sum * BASE + stem.census.hashCode();
    for (int k = 0; k < Math.min(HASHED_COLUMNS, source.watched.length); k++) {
      sum = sum * BASE + row.cell(source.watched[k]).hashCode();
    }
    return Streams.of(sum).key();
  }

  /** A long cell keeps its ending, which tells a file's kind, and stays distinct. */
  private static String shortened(String cell) {
    String plain = cell.replace('\0', ' ');
    return plain.length() <= 120
        ? plain
        : Wording.brief(plain) + plain.hashCode() + plain.substring(plain.length() - 20);
  }

  private void keep(long hash, String row) {
    rows.merge(hash, row, BinaryOperator.minBy(Comparator.naturalOrder()));
    if (rows.size() > size) {
      rows.pollLastEntry();
    }
  }

  private void addBinomial(String binomial) {
    if (binomials.add(binomial) && binomials.size() > MOST_NAMES) {
      binomials.pollLast();
    }
  }

  @Override
  public void add(RowBlock block) {
    if (block.sample() != null) {
      merge(block.sample());
    }
  }

  @Override
  public void merge(RowSample later) {
    seen += later.seen;
    later.rows.forEach(this::keep);
    later.binomials.forEach(this::addBinomial);
  }

  /** How many rows of the census each sampled row stands for. */
  double weight() {
    return rows.size() < size ? 1 : seen / (double) size;
  }

  /** The rows, in the order of their hashes, so that the first are a sample too. */
  List<String[]> rows() {
    return rows.values().stream().map(row -> row.split(BETWEEN, -1)).toList();
  }

  /** Each species with each of its genera. */
  List<String[]> binomials() {
    return binomials.stream().map(both -> both.split(BETWEEN, -1)).toList();
  }
}
