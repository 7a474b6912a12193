package org.coppice.table;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A result table. Its rows are held, or made afresh each time that they are read. */
public final class Table {
  public static final String KEY_PREFIX = "by_";

  private final String name;
  private final List<Column> columns;
  private final List<Iterable<@Nullable Object[]>> parts = new ArrayList<>();

  /** Each row has a cell for each column. Jobs make tables from a schema, which ensures that. */
  public Table(String name, List<Column> columns, Iterable<@Nullable Object[]> rows) {
    this(name, columns);
    parts.add(rows);
  }

  private Table(String name, List<Column> columns) {
    this.name = name;
    this.columns = List.copyOf(columns);
  }

  /** Its file in a run's folder, without the ending. */
  public String name() {
    return name;
  }

  public List<Column> columns() {
    return columns;
  }

  /** Gives each row in turn. */
  public void forEach(Consumer<@Nullable Object[]> action) {
    parts.forEach(part -> part.forEach(action));
  }

  /**
   * This table with a first column that has one value. Its name gets {@link #KEY_PREFIX} if the
   * table has that name already, in any case, since Spark ignores case.
   */
  public Table keyed(String column, String value) {
    boolean taken = columns.stream().anyMatch(own -> own.name().equalsIgnoreCase(column));
    Column key = Column.text(taken ? KEY_PREFIX + column : column);
    Table keyed = new Table(name, Stream.concat(Stream.of(key), columns.stream()).toList());
    keyed.addParts(
        this,
        row -> {
          @Nullable Object[] longer = new Object[row.length + 1];
          longer[0] = value;
          System.arraycopy(row, 0, longer, 1, row.length);
          return longer;
        });
    return keyed;
  }

  /** This table's rows and then another's, under all the columns of both. */
  public Table followedBy(Table later) {
    return joined(List.of(this, later));
  }

  /** The tables of each name as one, with their rows in order, under all their columns. */
  public static Map<String, Table> joinedByName(Stream<Table> tables) {
    Map<String, List<Table>> named = new LinkedHashMap<>();
    tables.forEachOrdered(
        table -> named.computeIfAbsent(table.name, name -> new ArrayList<>()).add(table));
    Map<String, Table> joined = new LinkedHashMap<>();
    named.forEach((name, same) -> joined.put(name, joined(same)));
    return joined;
  }

  private static Table joined(List<Table> tables) {
    List<Column> all = new ArrayList<>();
    tables.forEach(
        table ->
            all.addAll(table.columns.stream().filter(column -> !all.contains(column)).toList()));
    Table both = new Table(tables.get(0).name, all);
    for (Table table : tables) {
      if (table.columns.equals(both.columns)) {
        both.parts.addAll(table.parts);
      } else {
        int[] from = both.columns.stream().mapToInt(table.columns::indexOf).toArray();
        both.addParts(
            table, row -> Arrays.stream(from).mapToObj(i -> i < 0 ? null : row[i]).toArray());
      }
    }
    return both;
  }

  private void addParts(Table source, UnaryOperator<@Nullable Object[]> change) {
    for (Iterable<@Nullable Object[]> part : source.parts) {
      parts.add(
          () ->
              new Iterator<>() {
                private final Iterator<@Nullable Object[]> rows = part.iterator();

                @Override
                public boolean hasNext() {
                  return rows.hasNext();
                }

                @Override
                public @Nullable Object[] next() {
                  return change.apply(rows.next());
                }
              });
    }
  }
}
