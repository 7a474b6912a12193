package org.coppice.command.fit;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.coppice.gibbs.CoefficientLayout;
import org.coppice.gibbs.GibbsFit;
import org.coppice.inference.Findings;
import org.coppice.inference.selection.CrossValidation;
import org.coppice.inference.variance.Intervals;
import org.coppice.regression.path.PenaltyPath;
import org.coppice.space.Box;
import org.coppice.space.Community;
import org.coppice.table.Column;
import org.coppice.table.Table;
import org.jspecify.annotations.Nullable;

/** The tables of a fit. */
final class FitTables {
  private FitTables() {}

  static Table coefficients(Findings findings) {
    GibbsFit fit = findings.fit();
    Map<String, double[]> values = new LinkedHashMap<>();
    values.put("estimate", fit.estimates());
    put(values, "", findings.intervals());
    if (findings.refit() != null && findings.refit().again()) {
      values.put("refit", findings.refit().estimates());
    }
    if (findings.bootstrap() != null) {
      put(values, "boot_", findings.bootstrap());
    }
    if (findings.noise() != null) {
      values.put("dummy_sd", findings.noise());
    }
    if (fit.path().inclusion().length > 0) {
      values.put("inclusion", fit.path().inclusion());
    }
    Table table =
        new Table(
            Stream.of(
                    labelColumns(""),
                    values.keySet().stream().map(Column::number),
                    Stream.of(Column.text("flag")))
                .flatMap(part -> part)
                .toList());
    List<CoefficientLayout.Label> labels = fit.layout().labels();
    FitFlags flags = new FitFlags(findings);
    for (int j : sorted(fit.layout())) {
      table.add(
          Stream.of(
                  cells(labels.get(j)),
                  values.values().stream().map(column -> column[j]),
                  Stream.of(flags.of(j)))
              .flatMap(part -> part)
              .toArray());
    }
    return table;
  }

  private static void put(Map<String, double[]> values, String prefix, Intervals intervals) {
    values.put(prefix + "se", intervals.errors());
    values.put(prefix + "lower", intervals.lower());
    values.put(prefix + "upper", intervals.upper());
  }

  private static Stream<Column> labelColumns(String suffix) {
    return Stream.of("term", "species", "other").map(name -> Column.text(name + suffix));
  }

  private static Stream<@Nullable Object> cells(CoefficientLayout.Label label) {
    return Arrays.stream(
        new @Nullable Object[] {
          label.term(), label.species(), label.other().isEmpty() ? null : label.other()
        });
  }

  /** Every entry of each matrix, with the coefficients of its row and its column. */
  static Table matrices(Findings.Matrices matrices, CoefficientLayout layout) {
    List<CoefficientLayout.Label> labels = layout.labels();
    int[] order =
        Arrays.stream(sorted(layout))
            .map(j -> Arrays.binarySearch(matrices.coefficients(), j))
            .filter(k -> k >= 0)
            .toArray();
    List<Column> columns =
        Stream.of(
                Stream.of(Column.text("matrix")),
                labelColumns(""),
                labelColumns("2"),
                Stream.of(Column.exact("value")))
            .flatMap(part -> part)
            .toList();
    long square = (long) order.length * order.length;
    List<Map.Entry<String, double[][]>> named = List.copyOf(matrices.triangles().entrySet());
    return Table.streamed(
        columns,
        () ->
            LongStream.range(0, named.size() * square)
                .mapToObj(
                    cell -> {
                      Map.Entry<String, double[][]> matrix = named.get((int) (cell / square));
                      int i = order[(int) (cell % square / order.length)];
                      int j = order[(int) (cell % order.length)];
                      return Stream.of(
                              Stream.of(matrix.getKey()),
                              cells(labels.get(matrices.coefficients()[i])),
                              cells(labels.get(matrices.coefficients()[j])),
                              Stream.of(matrix.getValue()[Math.max(i, j)][Math.min(i, j)]))
                          .flatMap(part -> part)
                          .toArray();
                    }));
  }

  static Table folds(List<CrossValidation.Scored> folds, Community community) {
    Table table =
        new Table(
            Column.whole("fold"),
            Column.text("plot"),
            Column.number("xmin"),
            Column.number("xmax"),
            Column.number("ymin"),
            Column.number("ymax"),
            Column.number("lost"),
            Column.whole("scored_trees"),
            Column.number("weight"),
            Column.text("reason"));
    double total = folds.stream().mapToDouble(CrossValidation.Scored::weight).sum();
    for (int k = 0; k < folds.size(); k++) {
      CrossValidation.Scored scored = folds.get(k);
      Box block = scored.fold().block();
      table.add(
          k + 1,
          community.plots().get(scored.fold().plot()).name(),
          block.xmin(),
          block.xmax(),
          block.ymin(),
          block.ymax(),
          scored.fold().lost(community),
          scored.trees(),
          scored.weight() > 0 ? scored.weight() / total : null,
          scored.failure());
    }
    return table;
  }

  /** The coefficients in the order of their term, and then of their species and other. */
  private static int[] sorted(CoefficientLayout layout) {
    List<CoefficientLayout.Label> labels = layout.labels();
    Comparator<CoefficientLayout.Label> order =
        Comparator.comparing(CoefficientLayout.Label::term)
            .thenComparing(CoefficientLayout.Label::species)
            .thenComparing(CoefficientLayout.Label::other);
    return IntStream.range(0, labels.size())
        .boxed()
        .sorted(Comparator.comparing(labels::get, order))
        .mapToInt(j -> j)
        .toArray();
  }

  static Table interactions(GibbsFit fit, CallStage.Outcome calls) {
    List<Column> columns =
        new ArrayList<>(
            List.of(
                Column.text("species"),
                Column.text("other"),
                Column.flag("selected"),
                Column.whole("sign")));
    columns.addAll(calls.columns());
    columns.add(Column.number("strength"));
    Table table = new Table(columns);
    CoefficientLayout layout = fit.layout();
    for (GibbsFit.Pair pair : fit.pairs()) {
      int number = layout.pair(pair.species(), pair.other());
      List<@Nullable Object> row =
          new ArrayList<>(
              List.of(
                  layout.species().get(pair.species()),
                  layout.species().get(pair.other()),
                  pair.selected(),
                  sign(fit, pair, calls.sign(number))));
      calls.cells(number).forEach(row::add);
      row.add(fit.isFinite(pair) ? pair.strength() : Double.NaN);
      table.add(row.toArray());
    }
    return table;
  }

  /**
   * That of the call if there is one, so that it never contradicts the p and q beside it. A sum of
   * coefficients of opposite signs can.
   */
  private static int sign(GibbsFit fit, GibbsFit.Pair pair, int called) {
    if (pair.species() == pair.other() && fit.community().trees(pair.species()) < 2) {
      return 0;
    }
    return called != 0 ? called : (int) Math.signum(pair.strength());
  }

  static Table path(GibbsFit fit) {
    List<Column> columns =
        new ArrayList<>(
            List.of(
                Column.whole("step"),
                Column.number("lambda"),
                Column.whole("nonzero"),
                Column.number("log_pseudolikelihood"),
                Column.number("kkt"),
                Column.flag("chosen")));
    fit.criteria().keySet().forEach(name -> columns.add(Column.number(name)));
    Table table = new Table(columns);
    for (int k = 0; k < fit.path().steps().size(); k++) {
      PenaltyPath.Step step = fit.path().steps().get(k);
      List<Object> row =
          new ArrayList<>(
              List.of(
                  k + 1,
                  step.lambda(),
                  step.nonzero(),
                  step.logPseudolikelihood(),
                  step.kkt(),
                  k == fit.chosen()));
      for (double[] values : fit.criteria().values()) {
        row.add(values[k]);
      }
      table.add(row.toArray());
    }
    return table;
  }
}
