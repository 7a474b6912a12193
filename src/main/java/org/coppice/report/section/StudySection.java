package org.coppice.report.section;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.stream.DoubleStream;
import org.coppice.base.Numbers;
import org.coppice.report.figure.Axis;
import org.coppice.report.figure.Colours;
import org.coppice.report.figure.Figure;
import org.coppice.report.figure.Mark;
import org.coppice.report.figure.Matrix;
import org.coppice.report.figure.Panel;
import org.coppice.report.figure.Shading;
import org.coppice.report.page.Citation;
import org.coppice.report.page.EstimatePanels;
import org.coppice.report.page.Page;
import org.coppice.report.page.Page.Cell;
import org.coppice.report.page.PairTable;
import org.coppice.report.page.SpeciesOrder;
import org.coppice.report.source.GroupTables;
import org.coppice.report.source.ResultRows;
import org.coppice.schema.Field;
import org.coppice.schema.ResultRow;
import org.coppice.schema.SimulationSchemas.DetectedPairs;
import org.coppice.schema.SimulationSchemas.DetectionRates;
import org.coppice.schema.SimulationSchemas.Recoveries;

/**
 * A study with known truth: how well the coefficients are recovered, and what each rule detects.
 */
public final class StudySection {
  private static final int MAX_DOTS = 5000;

  private StudySection() {}

  private static double worstFirst(ResultRow<Recoveries> coefficient) {
    return -Math.abs(coefficient.number(Recoveries.MEAN) - coefficient.number(Recoveries.TRUTH));
  }

  public static void write(GroupTables analysis, Page page) {
    recovery(analysis, page);
    robust(analysis, page);
    detection(analysis.table(DetectionRates.TABLE), page);
    rates(analysis, page);
  }

  private static void rates(GroupTables analysis, Page page) {
    ResultRows<DetectedPairs> rates = analysis.table(DetectedPairs.TABLE);
    if (rates.isEmpty()) {
      return;
    }
    PairTable pairs = new PairTable(analysis, rates);
    double[] truth = pairs.values(rates, entry -> entry.is(DetectedPairs.TRUTH) ? 1 : 0);
    List<Matrix.Layer> layers =
        new ArrayList<>(
            List.of(
                new Matrix.Layer(
                    "truth",
                    "The truth",
                    truth,
                    new Shading.Classes(
                        List.of("no interaction", "an interaction"),
                        List.of(Colours.WHITE, Colours.INK)))));
    rates
        .split(DetectedPairs.RULE)
        .forEach(
            (rule, rows) ->
                layers.add(
                    new Matrix.Layer(
                        rule,
                        "Found by " + rule,
                        pairs.values(rows, DetectedPairs.RATE),
                        Shading.Ramp.sequential(0, 1, "never", "always"))));
    page.folded(
        "How often each pair was found",
        () ->
            page.matrix(
                "found",
                "Detection of every pair",
                pairs.matrix(
                    layers,
                    SpeciesOrder.order(pairs.species().size(), List.of(truth)),
                    List.of(),
                    List.of(),
                    ResultRows.none()),
                "The share of forests in which a rule found the pair."));
  }

  private static void recovery(GroupTables analysis, Page page) {
    ResultRows<Recoveries> study = analysis.table(Recoveries.TABLE).having(Recoveries.MEAN);
    if (study.isEmpty()) {
      return;
    }
    page.heading("Recovery of the coefficients");
    page.paragraph(
        "Forests were simulated from a known model, and each was fitted again. A mean far from the truth is bias. Intervals should cover the truth as often as their level says.");
    Function<ResultRow<Recoveries>, String> name =
        entry ->
            entry.text(Recoveries.TERM)
                + ", "
                + entry.species()
                + (entry.other().isEmpty() || entry.within() ? "" : "–" + entry.other());
    ResultRows<Recoveries> known = study.having(Recoveries.TRUTH);
    List<Panel> panels = new ArrayList<>();
    if (known.size() > EstimatePanels.MAX_NAMED) {
      ResultRows<Recoveries> drawn = known.sortedBy(StudySection::worstFirst).first(MAX_DOTS);
      double[] truths = known.sortedBy(Recoveries.TRUTH).numbers(Recoveries.TRUTH);
      double[] ends = {truths[0], truths[truths.length - 1]};
      panels.add(
          Panel.of(
              "Mean against truth",
              "truth",
              "mean",
              List.of(
                  Mark.line(ends, ends).colour(Colours.GREY).broken(true).named("no bias"),
                  Mark.dots(drawn.numbers(Recoveries.TRUTH), drawn.numbers(Recoveries.MEAN))
                      .colour(Colours.BLUE)
                      .opacity(0.6)
                      .tips(drawn.texts(name)))));
    } else if (!known.isEmpty()) {
      panels.add(
          new EstimatePanels("coefficient", EstimatePanels.Scale.PLAIN, Double.NaN, "mean", "truth")
              .panel(
                  "Mean ± root mean squared error",
                  known.stream()
                      .map(
                          entry ->
                              new EstimatePanels.Item(
                                  name.apply(entry),
                                  entry.number(Recoveries.MEAN),
                                  entry.number(Recoveries.MEAN) - entry.number(Recoveries.RMSE),
                                  entry.number(Recoveries.MEAN) + entry.number(Recoveries.RMSE),
                                  entry.number(Recoveries.TRUTH)))
                      .toList()));
    }
    if (study.has(Recoveries.COVERAGE)) {
      panels.add(
          new EstimatePanels(
                  "share that cover the truth",
                  EstimatePanels.Scale.PLAIN,
                  Numbers.parse(analysis.setting("inference.level")),
                  "coverage",
                  "")
              .panel(
                  "Coverage",
                  known.stream()
                      .map(
                          entry ->
                              new EstimatePanels.Item(
                                  name.apply(entry),
                                  entry.number(Recoveries.COVERAGE),
                                  Double.NaN,
                                  Double.NaN,
                                  Double.NaN))
                      .toList()));
    }
    page.figure(
        "study",
        "Estimates against the truth",
        Figure.of(panels, 2),
        study.has(Recoveries.COVERAGE)
            ? "The line in the coverage panel is the intervals' level."
            : "");
    page.table(
        known.size() > EstimatePanels.MAX_NAMED ? study.sortedBy(StudySection::worstFirst) : study,
        Cell.text("Term", Recoveries.TERM),
        Cell.text("Species", Recoveries.SPECIES),
        Cell.text("Other", Recoveries.OTHER),
        Cell.number("Truth", Recoveries.TRUTH),
        Cell.number("Mean", Recoveries.MEAN),
        Cell.number("Median", Recoveries.MEDIAN),
        Cell.number("RMSE", Recoveries.RMSE),
        Cell.number("Coverage", Recoveries.COVERAGE));
    page.method(
        "Each simulated forest was fitted by logistic pseudolikelihood ("
            + Citation.BADDELEY
            + "), and the estimates were compared with the truth.");
  }

  private static void robust(GroupTables analysis, Page page) {
    ResultRows<Recoveries> scored =
        analysis.table(Recoveries.TABLE).having(Recoveries.ROBUST_COVERAGE);
    if (scored.isEmpty()) {
      return;
    }
    page.heading("Recovery by the robust estimates");
    page.paragraph(
        "The robust intervals covered the truth in "
            + Numbers.percent(
                Arrays.stream(scored.numbers(Recoveries.ROBUST_COVERAGE)).average().orElseThrow())
            + " of the forests, on average. The table starts with the least coverage.");
    page.table(
        scored.sortedBy(Recoveries.ROBUST_COVERAGE),
        Cell.text("Term", Recoveries.TERM),
        Cell.text("Species", Recoveries.SPECIES),
        Cell.text("Other", Recoveries.OTHER),
        Cell.number("Truth", Recoveries.TRUTH),
        Cell.number("Mean", Recoveries.ROBUST_MEAN),
        Cell.number("RMSE", Recoveries.ROBUST_RMSE),
        Cell.number("Coverage", Recoveries.ROBUST_COVERAGE));
  }

  private static void detection(ResultRows<DetectionRates> detection, Page page) {
    if (detection.isEmpty()) {
      return;
    }
    page.heading("Detection");
    page.paragraph(
        "A good rule finds most true interactions and few false ones. The false discovery rate is the share of its finds that are false.");
    List<String> rules = detection.distinct(DetectionRates.RULE);
    List<Panel> panels = new ArrayList<>();
    detection
        .split(DetectionRates.SCOPE)
        .forEach(
            (scope, rows) -> {
              Function<Field.Real<DetectionRates>, Mark> dots =
                  column ->
                      Mark.dots(
                              rows.numbers(column),
                              rows.stream()
                                  .mapToDouble(
                                      entry -> rules.indexOf(entry.text(DetectionRates.RULE)))
                                  .toArray())
                          .size(4)
                          .tips(
                              rows.texts(
                                  entry ->
                                      entry.text(DetectionRates.RULE)
                                          + "\ntrue found: "
                                          + entry.brief(DetectionRates.TP)
                                          + "\nfalse found: "
                                          + entry.brief(DetectionRates.FP)
                                          + "\nfalse discovery rate: "
                                          + entry.brief(DetectionRates.FDR)));
              panels.add(
                  new Panel(
                      scope.equals("all")
                          ? "All pairs"
                          : scope.equals("within") ? "Within species" : "Between species",
                      Axis.over("share", DoubleStream.of(0, 1)),
                      Axis.named("", rules).reversed(),
                      List.of(
                          dots.apply(DetectionRates.TP)
                              .colour(Colours.BLUE)
                              .named("true interactions found"),
                          dots.apply(DetectionRates.FP)
                              .colour(Colours.ORANGE)
                              .named("absent ones found"),
                          dots.apply(DetectionRates.FDR)
                              .size(5.5)
                              .broken(true)
                              .named("false discovery rate")),
                      Math.max(40, 24 * rules.size())));
            });
    page.figure(
        "detection", "What each rule finds", Figure.of(panels, 3), "Means over the replicates.");
    page.table(
        detection,
        Cell.text("Rule", DetectionRates.RULE),
        Cell.text("Pairs", DetectionRates.SCOPE),
        Cell.number("True found", DetectionRates.TP),
        Cell.number("Absent found", DetectionRates.FP),
        Cell.number("False discovery rate", DetectionRates.FDR),
        Cell.number("Untested", DetectionRates.UNTESTED),
        Cell.number("Replicates", DetectionRates.REPLICATES));
  }
}
