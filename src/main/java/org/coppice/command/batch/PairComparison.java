package org.coppice.command.batch;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.coppice.results.ResultFolder;
import org.coppice.table.Column;
import org.coppice.table.Table;
import org.jspecify.annotations.Nullable;

/** The interactions of several fits in one table, with the rows of one pair and term together. */
final class PairComparison {
  private static final List<Column> KEYS =
      Stream.of("species", "other", "term", "run", "group").map(Column::text).toList();
  private static final List<String> OF_TERM = List.of("estimate", "se", "lower", "upper");
  private static final List<String> OF_PAIR = List.of("selected", "sign", "p", "q");

  private final List<@Nullable Object[]> rows = new ArrayList<>();
  private final Map<String, Column> columns = new HashMap<>();

  /** Adds a run, if it is a fit. */
  void add(String run, ResultFolder folder) {
    Map<String, List<Column>> tables = folder.tables();
    List<Column> ofPairs = tables.get("interactions");
    List<Column> ofTerms = tables.get("coefficients");
    if (ofPairs == null || ofTerms == null) {
      return;
    }
    // With by, its column comes first, and may have any name.
    int first = folder.record().path("groups").isEmpty() ? 0 : 1;
    int[] pairPlaces = places(ofPairs, OF_PAIR);
    int[] termPlaces = places(ofTerms, OF_TERM);
    Map<List<Object>, @Nullable Object[]> pairs = new HashMap<>();
    folder.rows(
        "interactions",
        ofPairs,
        row -> pairs.put(Arrays.asList(first == 0 ? "" : row[0], row[first], row[first + 1]), row));
    folder.rows(
        "coefficients",
        ofTerms,
        row -> {
          Object group = first == 0 ? "" : row[0];
          @Nullable Object[] pair = pairs.get(Arrays.asList(group, row[first + 1], row[first + 2]));
          if (pair != null && !"intercept".equals(row[first]) && !"covariate".equals(row[first])) {
            rows.add(
                Stream.of(
                        Stream.of(row[first + 1], row[first + 2], row[first], run, group),
                        pick(row, termPlaces),
                        pick(pair, pairPlaces))
                    .flatMap(part -> part)
                    .toArray());
          }
        });
  }

  private int[] places(List<Column> all, List<String> wanted) {
    all.forEach(column -> columns.put(column.name(), column));
    return wanted.stream().mapToInt(all.stream().map(Column::name).toList()::lastIndexOf).toArray();
  }

  private static Stream<Object> pick(@Nullable Object[] row, int[] places) {
    return Arrays.stream(places).mapToObj(i -> i < 0 ? null : row[i]);
  }

  Table table() {
    Table table =
        new Table(
            Stream.concat(
                    KEYS.stream(),
                    Stream.concat(OF_TERM.stream(), OF_PAIR.stream())
                        .map(name -> columns.getOrDefault(name, Column.number(name))))
                .toList());
    // The sort is stable, so runs stay in the order of the list.
    rows.sort(
        Comparator.<@Nullable Object[], String>comparing(row -> String.valueOf(row[0]))
            .thenComparing(row -> String.valueOf(row[1]))
            .thenComparing(row -> String.valueOf(row[2])));
    rows.forEach(table::add);
    return table;
  }
}
