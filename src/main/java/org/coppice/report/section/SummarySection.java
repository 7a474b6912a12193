package org.coppice.report.section;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.BiFunction;
import org.coppice.report.figure.Colours;
import org.coppice.report.figure.Mark;
import org.coppice.report.figure.Matrix;
import org.coppice.report.figure.Panel;
import org.coppice.report.figure.Shading;
import org.coppice.report.page.CurveTable;
import org.coppice.report.page.Page;
import org.coppice.report.page.PairTable;
import org.coppice.report.page.SpeciesOrder;
import org.coppice.report.source.GroupTables;
import org.coppice.report.source.ResultRows;
import org.coppice.schema.Field;
import org.coppice.schema.PairSchemas.SummaryValues;
import org.coppice.schema.ResultRow;

/** K, L, the pair correlation and G of every pair, beside their values under independence. */
public final class SummarySection {
  private static final Map<String, String> NAMES =
      Map.of("K", "K", "L", "L minus distance", "pcf", "pair correlation", "G", "G");
  private static final Map<String, String> MEANINGS =
      Map.of(
          "K",
              "K is the number of the other species' trees within a distance of a tree, over their density.",
          "L",
              "L is the square root of K over π, so that independent species give the distance itself.",
          "pcf",
              "The pair correlation is the density of neighbours at a distance, as a multiple of the mean density.",
          "G",
              "G is the share of trees whose nearest tree of the other species is within a distance.");

  /** A pair's first curve and its theory, each summed over the distances. */
  private static final class Totals {
    private final ResultRow<SummaryValues> first;
    private double value;
    private double theory;

    Totals(ResultRow<SummaryValues> first) {
      this.first = first;
    }

    void add(ResultRow<SummaryValues> entry) {
      boolean sameCurve =
          entry.text(SummaryValues.FUNCTION).equals(first.text(SummaryValues.FUNCTION))
              && entry.text(SummaryValues.CORRECTION).equals(first.text(SummaryValues.CORRECTION));
      if (sameCurve
          && !Double.isNaN(
              entry.number(SummaryValues.VALUE) + entry.number(SummaryValues.THEORY))) {
        value += entry.number(SummaryValues.VALUE);
        theory += entry.number(SummaryValues.THEORY);
      }
    }
  }

  private SummarySection() {}

  public static void write(GroupTables analysis, Page page) {
    Map<List<String>, Totals> totals = new LinkedHashMap<>();
    analysis.scan(
        SummaryValues.TABLE,
        entry ->
            totals
                .computeIfAbsent(
                    List.of(entry.species(), entry.other()), unseen -> new Totals(entry))
                .add(entry));
    if (totals.isEmpty()) {
      return;
    }
    ResultRows<SummaryValues> rows =
        new ResultRows<>(totals.values().stream().map(sums -> sums.first).toList());
    PairTable pairs = new PairTable(analysis, rows, "around trees of", "neighbours of");
    double[] excess =
        pairs.values(
            rows,
            entry -> {
              Totals sums =
                  Objects.requireNonNull(totals.get(List.of(entry.species(), entry.other())));
              return sums.theory > 0 ? 100 * (sums.value / sums.theory - 1) : Double.NaN;
            });
    ResultRows<SummaryValues> leading =
        rows.where(entry -> entry.species().compareTo(entry.other()) <= 0)
            .sortedBy(entry -> -Math.abs(excess[pairs.cell(entry)]) * pairs.weight(entry));
    CurveTable<SummaryValues> curves =
        new CurveTable<>(analysis, SummaryValues.TABLE, SummaryValues.FUNCTION, pairs, leading);
    String first = rows.get(0).text(SummaryValues.FUNCTION);
    page.heading("Summary functions");
    page.paragraph(
        "A curve above its value under independence means more neighbours than chance gives, and one below it fewer. These curves only describe: the test command says which departures exceed chance.");
    page.matrix(
        "summary",
        "Every pair",
        pairs.matrix(
            List.of(
                new Matrix.Layer(
                    "",
                    "Excess of " + first + ", in %",
                    excess,
                    Shading.Ramp.diverging(excess, "fewer", "% more"))),
            SpeciesOrder.order(pairs.species().size(), List.of(excess)),
            List.of(),
            curves.functions().stream()
                .map(function -> curves.all(function, function, SummarySection::panel, false))
                .toList(),
            leading),
        "By how many per cent "
            + first
            + ", summed over the distances, exceeds its value under independence.");
    for (String function : curves.functions()) {
      page.figure(
          "summary-" + function,
          "The leading pairs: " + function,
          curves.leading(function, SummarySection::panel),
          MEANINGS.getOrDefault(function, "")
              + " For any other pair, click its cell in the matrix.");
    }
    page.method(
        "We estimated "
            + String.join(", ", curves.functions())
            + " for all ordered pairs of species, with the edge correction "
            + analysis.setting("summary.correction")
            + " and a "
            + analysis.setting("summary.intensity")
            + " intensity.");
  }

  private static Panel panel(ResultRows<SummaryValues> rows) {
    String function = rows.get(0).text(SummaryValues.FUNCTION);
    BiFunction<ResultRows<SummaryValues>, Field.Real<SummaryValues>, Mark> line =
        (curve, column) ->
            Mark.line(
                curve.numbers(SummaryValues.R),
                curve.stream()
                    .mapToDouble(
                        entry ->
                            entry.number(column)
                                - (function.equals("L") ? entry.number(SummaryValues.R) : 0))
                    .toArray());
    List<Mark> marks = new ArrayList<>();
    rows.split(SummaryValues.CORRECTION)
        .forEach(
            (correction, curve) -> {
              if (marks.isEmpty()) {
                marks.add(
                    line.apply(curve, SummaryValues.THEORY)
                        .colour(Colours.GREY)
                        .broken(true)
                        .named("independence"));
              }
              marks.add(
                  line.apply(curve, SummaryValues.VALUE)
                      .colour(Colours.series(marks.size() - 1))
                      .named("data (" + correction + ")"));
            });
    return Panel.of(
        rows.get(0).orderedPair(), "distance", NAMES.getOrDefault(function, function), marks);
  }
}
