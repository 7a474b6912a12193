package org.coppice.report.section;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.coppice.report.figure.Axis;
import org.coppice.report.figure.Colours;
import org.coppice.report.figure.Figure;
import org.coppice.report.figure.Mark;
import org.coppice.report.figure.Panel;
import org.coppice.report.page.Page;
import org.coppice.report.source.GroupTables;
import org.coppice.report.source.ResultRows;
import org.coppice.schema.CoxSchemas.CoxSteps;
import org.coppice.schema.Field;
import org.coppice.schema.FitSchemas.Folds;
import org.coppice.schema.FitSchemas.PathSteps;

/** The penalty path with each criterion along it, and the step that was chosen. */
public final class PathSection {
  /** The columns that every path has, and the others that are drawn, with their titles. */
  private record PathColumns<S>(
      Field.Whole<S> step,
      Field.Real<S> lambda,
      Field.Whole<S> nonzero,
      Field.Flag<S> chosen,
      List<Map.Entry<Field.Numeric<S>, String>> curves) {}

  private static final String NONZERO = "Coefficients other than 0";

  private static final PathColumns<PathSteps> GIBBS =
      new PathColumns<>(
          PathSteps.STEP,
          PathSteps.LAMBDA,
          PathSteps.NONZERO,
          PathSteps.CHOSEN,
          List.of(
              Map.entry(PathSteps.NONZERO, NONZERO),
              Map.entry(PathSteps.LOG_PSEUDOLIKELIHOOD, "Log pseudolikelihood"),
              Map.entry(PathSteps.AIC, "AIC"),
              Map.entry(PathSteps.BIC, "BIC"),
              Map.entry(PathSteps.CIC, "Composite-likelihood criterion"),
              Map.entry(PathSteps.CV_RAW, "Cross-validation, raw"),
              Map.entry(PathSteps.CV_INVERSE, "Cross-validation, inverse"),
              Map.entry(PathSteps.CV_PEARSON, "Cross-validation, Pearson")));

  private static final PathColumns<CoxSteps> COX =
      new PathColumns<>(
          CoxSteps.STEP,
          CoxSteps.LAMBDA,
          CoxSteps.NONZERO,
          CoxSteps.CHOSEN,
          List.of(
              Map.entry(CoxSteps.NONZERO, NONZERO),
              Map.entry(CoxSteps.COMPOSITE_LIKELIHOOD, "Log composite likelihood"),
              Map.entry(CoxSteps.BIC, "BIC")));

  private PathSection() {}

  public static void write(GroupTables analysis, Page page) {
    ResultRows<CoxSteps> cox = analysis.table(CoxSteps.TABLE);
    if (cox.isEmpty()) {
      draw(
          analysis,
          analysis.table(PathSteps.TABLE),
          GIBBS,
          analysis.setting("penalty.select"),
          page);
    } else {
      draw(analysis, cox, COX, "bic", page);
    }
  }

  private static <S> void draw(
      GroupTables analysis, ResultRows<S> all, PathColumns<S> columns, String rule, Page page) {
    ResultRows<S> path = all.where(entry -> entry.number(columns.lambda) > 0);
    if (path.size() < 2) {
      return;
    }
    ResultRows<S> chosen = all.where(entry -> entry.is(columns.chosen));
    page.heading("Choice of the penalty");
    page.paragraph(
        "The penalty λ holds weak coefficients at 0. It falls from left to right, and more coefficients enter."
            + chosen.stream()
                .map(
                    entry ->
                        " The rule "
                            + rule
                            + " chose step "
                            + entry.text(columns.step)
                            + ", where λ is "
                            + entry.brief(columns.lambda)
                            + " and "
                            + entry.brief(columns.nonzero)
                            + " coefficients are not 0.")
                .collect(Collectors.joining()));
    ResultRows<S> marked = path.where(entry -> entry.is(columns.chosen));
    Axis penalty =
        Axis.logOver("penalty λ", Arrays.stream(path.numbers(columns.lambda))).reversed();
    List<Panel> panels = new ArrayList<>();
    for (Map.Entry<Field.Numeric<S>, String> curve : columns.curves) {
      Field.Numeric<S> column = curve.getKey();
      if (path.has(column)) {
        List<Mark> marks = new ArrayList<>();
        marks.add(
            Mark.line(path.numbers(columns.lambda), path.numbers(column))
                .colour(Colours.BLUE)
                .tips(
                    path.texts(
                        entry ->
                            "step "
                                + entry.text(columns.step)
                                + "\nλ: "
                                + entry.brief(columns.lambda)
                                + "\n"
                                + column.name()
                                + ": "
                                + entry.brief(column))));
        marked.stream()
            .forEach(
                entry -> {
                  marks.add(Mark.upright(entry.number(columns.lambda)).broken(true));
                  marks.add(
                      Mark.dot(entry.number(columns.lambda), entry.number(column))
                          .size(4.5)
                          .colour(Colours.VERMILION)
                          .named("chosen step")
                          .tips(List.of("")));
                });
        panels.add(Panel.of(curve.getValue(), "", "", marks).withX(penalty).withHeight(140));
      }
    }
    page.figure(
        "path",
        "The path",
        Figure.of(panels, 3),
        "A criterion prefers the step where it is lowest.");
    if (!analysis.table(Folds.TABLE).isEmpty()) {
      page.folded(
          "The blocks of the cross-validation", () -> page.table(analysis.table(Folds.TABLE)));
    }
  }
}
