package org.coppice.report.page;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Stream;
import org.coppice.base.Numbers;
import org.coppice.report.figure.Colours;
import org.coppice.report.figure.Figure;
import org.coppice.report.figure.Mark;
import org.coppice.report.figure.PairCurves;
import org.coppice.report.figure.Panel;
import org.coppice.report.source.GroupTables;
import org.coppice.report.source.ResultRows;
import org.coppice.schema.Field;
import org.coppice.schema.PairSchemas.Envelopes;
import org.coppice.schema.ResultRow;
import org.coppice.schema.Schema;

/**
 * The curves of pairs, from a table with a row for each distance. If they are too many for a page,
 * the leading pairs are kept.
 */
public final class CurveTable<S> {
  /** Enough for all ordered pairs of 90 species at 30 distances. */
  private static final int MAX_ROWS = 250_000;

  private static final int PANELS = 9;

  private final PairTable pairs;
  private final Function<ResultRow<S>, String> functionOf;
  private final NavigableMap<Integer, List<ResultRow<S>>> byRank = new TreeMap<>();
  private int held;
  private int cut = Integer.MAX_VALUE;

  /**
   * Reads the table once. {@code leading} has a row for each pair, in order of interest; other
   * pairs come last.
   */
  public CurveTable(
      GroupTables analysis,
      Schema<S> table,
      Field.Text<S> functionColumn,
      PairTable pairs,
      ResultRows<?> leading) {
    this(analysis, table, entry -> entry.text(functionColumn), MAX_ROWS, pairs, leading);
  }

  /** The same with any rule for a row's function, and a limit on the rows of the whole page. */
  CurveTable(
      GroupTables analysis,
      Schema<S> table,
      Function<ResultRow<S>, String> functionOf,
      int maxRows,
      PairTable pairs,
      ResultRows<?> leading) {
    this.functionOf = functionOf;
    this.pairs = pairs;
    Map<Integer, Integer> ranks = new HashMap<>();
    leading.stream().forEach(pair -> ranks.putIfAbsent(pairs.cell(pair), ranks.size()));
    int most = analysis.share(maxRows);
    analysis.scan(
        table,
        entry -> {
          int cell = pairs.cell(entry);
          int rank = ranks.getOrDefault(cell, ranks.size() + cell);
          if (cell >= 0 && rank < cut) {
            byRank.computeIfAbsent(rank, unseen -> new ArrayList<>()).add(entry);
            held++;
            while (held > most && byRank.size() > PANELS) {
              cut = byRank.lastKey();
              held -= byRank.pollLastEntry().getValue().size();
            }
          }
        });
  }

  /** The functions that the table has, such as K and L. */
  public List<String> functions() {
    return byRank.isEmpty()
        ? List.of()
        : byRank.firstEntry().getValue().stream().map(functionOf).distinct().toList();
  }

  Stream<ResultRows<S>> of(String function) {
    return byRank.values().stream()
        .map(
            entries ->
                new ResultRows<>(entries).where(entry -> functionOf.apply(entry).equals(function)))
        .filter(rows -> !rows.isEmpty());
  }

  /** The panels of the first few pairs. */
  public Figure leading(String function, Function<ResultRows<S>, Panel> panel) {
    return Figure.of(
        of(function).limit(PANELS).map(panel).map(each -> each.withHeight(150)).toList(), 3);
  }

  /** The panel of every pair that was kept, for the matrix. */
  public PairCurves all(
      String function, String title, Function<ResultRows<S>, Panel> panel, boolean eitherWay) {
    Map<Integer, Panel> panels = new LinkedHashMap<>();
    of(function).forEach(rows -> panels.put(pairs.cell(rows.get(0)), panel.apply(rows)));
    return new PairCurves.Sampled(
        title,
        panels,
        eitherWay,
        cut == Integer.MAX_VALUE
            ? "This pair has no curve."
            : "This page has the curves of the "
                + Numbers.count(byRank.size())
                + " leading pairs. The tables have them all.");
  }

  /**
   * The data in the envelope of a model's simulations. If {@code centred}, all is drawn as the
   * difference from the model's curve.
   */
  public static Panel envelope(
      ResultRows<Envelopes> rows, String title, String model, boolean centred) {
    double[] r = rows.numbers(Envelopes.R);
    double[] expected = rows.numbers(Envelopes.EXPECTED);
    Function<Field.Real<Envelopes>, double[]> curve =
        column -> {
          double[] values = rows.numbers(column);
          Arrays.setAll(values, i -> centred ? values[i] - expected[i] : values[i]);
          return values;
        };
    String function = rows.get(0).text(Envelopes.FUNCTION);
    return Panel.of(
        title,
        "distance",
        centred
            ? function + " minus expected"
            : function.equals("pcf") ? "pair correlation" : function,
        List.of(
            Mark.band(r, curve.apply(Envelopes.LOWER), curve.apply(Envelopes.UPPER))
                .named("envelope"),
            Mark.across(centred ? 0 : function.equals("pcf") ? 1 : Double.NaN),
            (centred ? Mark.across(Double.NaN) : Mark.line(r, expected))
                .colour(Colours.GREEN)
                .size(2)
                .named(model),
            Mark.line(r, curve.apply(Envelopes.OBSERVED)).named("data")));
  }
}
