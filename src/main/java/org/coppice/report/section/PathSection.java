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

/** The penalty path with each criterion along it, and the step that was chosen. */
public final class PathSection {
  private static final List<Map.Entry<String, String>> CURVES =
      List.of(
          Map.entry("nonzero", "Coefficients other than 0"),
          Map.entry("log_pseudolikelihood", "Log pseudolikelihood"),
          Map.entry("composite_likelihood", "Log composite likelihood"),
          Map.entry("aic", "AIC"),
          Map.entry("bic", "BIC"),
          Map.entry("cic", "Composite-likelihood criterion"),
          Map.entry("cv_raw", "Cross-validation, raw"),
          Map.entry("cv_inverse", "Cross-validation, inverse"),
          Map.entry("cv_pearson", "Cross-validation, Pearson"));

  private PathSection() {}

  public static void write(GroupTables analysis, Page page) {
    boolean cox = !analysis.table("cox_path").isEmpty();
    ResultRows all = analysis.table(cox ? "cox_path" : "path");
    ResultRows path = all.where(entry -> entry.number("lambda") > 0);
    if (path.size() < 2) {
      return;
    }
    ResultRows chosen = all.where(entry -> entry.is("chosen"));
    page.heading("Choice of the penalty");
    page.paragraph(
        "The penalty λ holds weak coefficients at 0. It falls from left to right, and more coefficients enter."
            + chosen.stream()
                .map(
                    entry ->
                        " The rule "
                            + (cox ? "bic" : analysis.setting("penalty.select"))
                            + " chose step "
                            + entry.text("step")
                            + ", where λ is "
                            + entry.brief("lambda")
                            + " and "
                            + entry.brief("nonzero")
                            + " coefficients are not 0.")
                .collect(Collectors.joining()));
    ResultRows marked = path.where(entry -> entry.is("chosen"));
    Axis penalty = Axis.logOver("penalty λ", Arrays.stream(path.numbers("lambda"))).reversed();
    List<Panel> panels = new ArrayList<>();
    for (Map.Entry<String, String> curve : CURVES) {
      String column = curve.getKey();
      if (path.has(column)) {
        List<Mark> marks = new ArrayList<>();
        marks.add(
            Mark.line(path.numbers("lambda"), path.numbers(column))
                .colour(Colours.BLUE)
                .tips(
                    path.texts(
                        entry ->
                            "step "
                                + entry.text("step")
                                + "\nλ: "
                                + entry.brief("lambda")
                                + "\n"
                                + column
                                + ": "
                                + entry.brief(column))));
        marked.stream()
            .forEach(
                entry -> {
                  marks.add(Mark.upright(entry.number("lambda")).broken(true));
                  marks.add(
                      Mark.dot(entry.number("lambda"), entry.number(column))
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
    if (!analysis.table("folds").isEmpty()) {
      page.folded("The blocks of the cross-validation", () -> page.table(analysis.table("folds")));
    }
  }
}
