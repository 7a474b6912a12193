package org.coppice.census;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.coppice.census.stem.CensusTally;
import org.coppice.census.stem.Stand;
import org.coppice.census.stem.Stem;
import org.coppice.census.stem.Stems;
import org.coppice.space.Window;
import org.coppice.table.Column;
import org.coppice.table.ColumnRole;
import org.coppice.table.Table;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.io.WKTWriter;

/**
 * The result tables that show what was read and what was left out.
 *
 * @param by the name of that column, or null
 * @param plots whether the trees have plots
 */
record CensusTables(
    CensusRows.Read census,
    Stems stems,
    CensusTally tally,
    WindowAssignment placement,
    @Nullable String by,
    boolean plots) {
  private static final Comparator<Stem> BY_NAME =
      Comparator.<Stem, String>comparing(stem -> stem.group)
          .thenComparing(stem -> stem.plot)
          .thenComparing(stem -> stem.species)
          .thenComparingDouble(stem -> stem.x)
          .thenComparingDouble(stem -> stem.y)
          .thenComparingDouble(stem -> stem.mark);

  private record Field(Column column, Function<Stem, @Nullable Object> value) {}

  /** The tables of every command. */
  Map<String, Table> shared() {
    Map<String, Table> tables = new LinkedHashMap<>();
    tally
        .groups()
        .forEach(
            (group, stands) -> {
              tables.merge("species", keyed(species(stands), group), Table::followedBy);
              placement
                  .landscape(group)
                  .tables()
                  .forEach(
                      (name, table) -> tables.merge(name, keyed(table, group), Table::followedBy));
            });
    tables.put("windows", windows());
    tables.put("rejects", rejects());
    Table reasons = new Table(Column.text("reason"), Column.whole("rows"));
    tally.rejected().forEach((reason, rows) -> reasons.add(reason, rows));
    tables.put("reasons", reasons);
    Table columns = new Table(Column.text("role"), Column.text("column"));
    census.columns().chosen().forEach((role, name) -> columns.add(role, name));
    tables.put("columns", columns);
    return tables;
  }

  /** The clean census. */
  Table trees() {
    List<Field> fields = new ArrayList<>(position());
    if (census.columns().of(ColumnRole.MARK) >= 0) {
      fields.add(new Field(Column.exact("mark"), stem -> stem.mark));
    }
    return table(fields, List.of(), () -> stems.stream(true, BY_NAME));
  }

  /** In the form that {@code window} reads. */
  private Table windows() {
    return tally.stands().stream()
        .map(
            stand -> {
              Table one = new Table(Column.text("plot"), Column.number("area"), Column.text("wkt"));
              Window window = placement.plot(stand).window();
              one.add(stand.key(), window.area(), new WKTWriter().write(window.geometry()));
              return keyed(one, stand.group());
            })
        .reduce(Table::followedBy)
        .orElseThrow();
  }

  private Table species(List<Stand> stands) {
    double area = stands.stream().mapToDouble(stand -> placement.plot(stand).window().area()).sum();
    Table table =
        new Table(
            Column.text("species"),
            Column.whole("trees"),
            Column.number("density"),
            Column.number("mean_diameter"));
    tally
        .species(stands)
        .forEach(
            (name, count) ->
                table.add(name, count.rows, count.rows / area, count.diameters / count.measured));
    return table;
  }

  private Table rejects() {
    List<Field> fields =
        new ArrayList<>(
            List.of(
                new Field(Column.whole("line"), stem -> stem.line),
                new Field(Column.text("reason"), stem -> stem.reason.words()),
                new Field(Column.text("detail"), stem -> stem.detail)));
    fields.addAll(position());
    return table(
        fields,
        census.files() > 1 ? List.of(new Field(Column.text("file"), stem -> stem.file)) : List.of(),
        () -> tally.rejected().isEmpty() ? Stream.empty() : stems.stream(false, Stem.AS_READ));
  }

  private static List<Field> position() {
    return List.of(
        new Field(Column.exact("x"), stem -> stem.x),
        new Field(Column.exact("y"), stem -> stem.y),
        new Field(Column.text("species"), stem -> stem.species));
  }

  /** The value of {@code by}, the first fields, the plot, and the last fields. */
  private Table table(List<Field> first, List<Field> last, Supplier<Stream<Stem>> rows) {
    List<Field> fields = new ArrayList<>(first);
    if (plots) {
      fields.add(new Field(Column.text("plot"), stem -> stem.plot));
    }
    fields.addAll(last);
    if (by != null && fields.stream().noneMatch(field -> field.column.name().equals(by))) {
      fields.add(0, new Field(Column.text(by), stem -> stem.group));
    }
    return Table.streamed(
        fields.stream().map(Field::column).toList(),
        () ->
            rows.get()
                .map(
                    stem -> {
                      @Nullable Object[] cells = new Object[fields.size()];
                      for (int i = 0; i < cells.length; i++) {
                        cells[i] = fields.get(i).value.apply(stem);
                      }
                      return cells;
                    }));
  }

  private Table keyed(Table table, String group) {
    return by == null || table.columns().contains(Column.text(by)) ? table : table.keyed(by, group);
  }
}
