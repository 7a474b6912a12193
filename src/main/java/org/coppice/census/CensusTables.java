package org.coppice.census;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.coppice.census.stem.CensusTally;
import org.coppice.census.stem.Stand;
import org.coppice.census.stem.Stem;
import org.coppice.census.stem.Stems;
import org.coppice.schema.CensusSchemas.PlotWindows;
import org.coppice.schema.CensusSchemas.Reasons;
import org.coppice.schema.CensusSchemas.Rejects;
import org.coppice.schema.CensusSchemas.RoleColumns;
import org.coppice.schema.CensusSchemas.SpeciesCounts;
import org.coppice.schema.CensusSchemas.Trees;
import org.coppice.schema.Field;
import org.coppice.schema.NewRow;
import org.coppice.schema.TableBuilder;
import org.coppice.space.Window;
import org.coppice.table.Column;
import org.coppice.table.ColumnRole;
import org.coppice.table.Grouping;
import org.coppice.table.Table;
import org.locationtech.jts.io.WKTWriter;

/**
 * The result tables that show what was read and what was left out.
 *
 * @param plots whether the trees have plots
 */
record CensusTables(
    CensusRows.Read census,
    Stems stems,
    CensusTally tally,
    WindowAssignment placement,
    Grouping by,
    boolean plots) {
  private static final Comparator<Stem> BY_NAME =
      Comparator.<Stem, String>comparing(stem -> stem.group)
          .thenComparing(stem -> stem.plot)
          .thenComparing(stem -> stem.species)
          .thenComparingDouble(stem -> stem.x)
          .thenComparingDouble(stem -> stem.y)
          .thenComparingDouble(stem -> stem.mark);

  /** The tables of every command. */
  Map<String, Table> shared() {
    List<Table> tables = new ArrayList<>();
    tally
        .groups()
        .forEach(
            (group, stands) -> {
              tables.add(keyed(species(stands), group));
              placement.landscape(group).tables().forEach(table -> tables.add(keyed(table, group)));
            });
    windows().forEach(tables::add);
    tables.add(rejects());
    TableBuilder<Reasons> reasons = Reasons.TABLE.builder();
    tally
        .rejected()
        .forEach(
            (reason, rows) -> reasons.add().set(Reasons.REASON, reason).set(Reasons.ROWS, rows));
    tables.add(reasons.build());
    TableBuilder<RoleColumns> columns = RoleColumns.TABLE.builder();
    census
        .columns()
        .chosen()
        .forEach(
            (role, name) ->
                columns.add().set(RoleColumns.ROLE, role).set(RoleColumns.COLUMN, name));
    tables.add(columns.build());
    return Table.joinedByName(tables.stream());
  }

  /** The clean census. */
  Table trees() {
    return ofStems(
        Trees.TABLE
            .builder()
            .keepIf(census.columns().of(ColumnRole.MARK) >= 0, Trees.MARK)
            .keepIf(plots, Trees.PLOT),
        () -> stems.stream(true, BY_NAME),
        (row, stem) ->
            row.set(Trees.X, stem.x)
                .set(Trees.Y, stem.y)
                .set(Trees.SPECIES, stem.species)
                .set(Trees.MARK, stem.mark)
                .set(Trees.PLOT, stem.plot));
  }

  /** In the form that {@code window} reads. */
  private Stream<Table> windows() {
    return tally.stands().stream()
        .map(
            stand -> {
              TableBuilder<PlotWindows> one = PlotWindows.TABLE.builder();
              Window window = placement.plot(stand).window();
              one.add()
                  .set(PlotWindows.PLOT, stand.key())
                  .set(PlotWindows.AREA, window.area())
                  .set(PlotWindows.WKT, new WKTWriter().write(window.geometry()));
              return keyed(one.build(), stand.group());
            });
  }

  private Table species(List<Stand> stands) {
    double area = stands.stream().mapToDouble(stand -> placement.plot(stand).window().area()).sum();
    TableBuilder<SpeciesCounts> table = SpeciesCounts.TABLE.builder();
    tally
        .species(stands)
        .forEach(
            (name, count) ->
                table
                    .add()
                    .set(SpeciesCounts.SPECIES, name)
                    .set(SpeciesCounts.TREES, count.rows)
                    .set(SpeciesCounts.DENSITY, count.rows / area)
                    .set(SpeciesCounts.MEAN_DIAMETER, count.diameters / count.measured));
    return table.build();
  }

  private Table rejects() {
    return ofStems(
        Rejects.TABLE
            .builder()
            .keepIf(plots, Rejects.PLOT)
            .keepIf(census.files() > 1, Rejects.FILE),
        () -> tally.rejected().isEmpty() ? Stream.empty() : stems.stream(false, Stem.AS_READ),
        (row, stem) ->
            row.set(Rejects.LINE, stem.line)
                .set(Rejects.REASON, stem.reason.words())
                .set(Rejects.DETAIL, stem.detail)
                .set(Rejects.X, stem.x)
                .set(Rejects.Y, stem.y)
                .set(Rejects.SPECIES, stem.species)
                .set(Rejects.PLOT, stem.plot)
                .set(Rejects.FILE, stem.file));
  }

  /** A row for each stem, which starts with its values of {@code by}. */
  private <S> Table ofStems(
      TableBuilder<S> own,
      Supplier<Stream<Stem>> rows,
      BiFunction<NewRow<S>, Stem, NewRow<S>> cells) {
    if (!by.isSet() || (by.columns().size() == 1 && own.hasColumn(by.name()))) {
      return own.streamed(() -> rows.get().map(stem -> cells.apply(own.row(), stem)));
    }
    List<Field.Text<S>> keys =
        by.columns().stream()
            .map(name -> Field.<S>textKey(own.hasColumn(name) ? Table.KEY_PREFIX + name : name))
            .toList();
    TableBuilder<S> keyed = own.startingWith(keys);
    return keyed.streamed(
        () ->
            rows.get()
                .map(
                    stem -> {
                      NewRow<S> row = keyed.row();
                      List<String> values = by.values(stem.group);
                      for (int k = 0; k < keys.size(); k++) {
                        row.set(keys.get(k), values.get(k));
                      }
                      return cells.apply(row, stem);
                    }));
  }

  /** Unlike {@link Grouping#keyed}, it adds no column to a table that has the only one of by. */
  private Table keyed(Table table, String group) {
    return by.columns().size() == 1 && table.columns().contains(Column.text(by.name()))
        ? table
        : by.keyed(table, group);
  }
}
