package org.coppice.report.section;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.coppice.base.Numbers;
import org.coppice.report.figure.Axis;
import org.coppice.report.figure.Colours;
import org.coppice.report.figure.Figure;
import org.coppice.report.figure.Mark;
import org.coppice.report.figure.Panel;
import org.coppice.report.page.Page;
import org.coppice.report.source.GroupTables;
import org.coppice.report.source.ResultRows;
import org.coppice.schema.Field;
import org.coppice.schema.FitSchemas.Candidates;
import org.coppice.schema.FitSchemas.SearchedRadii;

/** The profile of a search along each setting that it varied. */
public final class SearchSection {
  private static final Field.Real<Candidates> SCORE = Candidates.LOG_PSEUDOLIKELIHOOD;
  private static final String HEIGHT = "log pseudolikelihood";

  private SearchSection() {}

  public static void write(GroupTables analysis, Page page) {
    ResultRows<Candidates> search = analysis.table(Candidates.TABLE);
    if (search.isEmpty()) {
      return;
    }
    List<Field.Real<Candidates>> keys =
        search.columns().stream()
            .map(Field::name)
            .takeWhile(column -> !column.equals(SCORE.name()))
            .map(Field::<Candidates>numberKey)
            .filter(
                key -> search.where(entry -> !entry.text(key).isEmpty()).distinct(key).size() > 1)
            .toList();
    ResultRows<Candidates> chosen = search.where(entry -> entry.is(Candidates.CHOSEN));
    page.heading("The search");
    page.paragraph(
        "The search fitted "
            + Numbers.count(search.size())
            + " candidates."
            + chosen.first(keys.isEmpty() ? 0 : 1).stream()
                .map(
                    best ->
                        keys.stream()
                            .map(
                                key ->
                                    best.text(key).isEmpty()
                                        ? key.name() + " by " + best.text(Candidates.METHOD)
                                        : key.name() + " = " + best.brief(key))
                            .collect(Collectors.joining(", ", " The best has ", ".")))
                .collect(Collectors.joining())
            + " The rest of this page is its fit.");
    page.figure(
        "search",
        "The profile of the search",
        Figure.of(
            keys.stream().map(key -> profile(search.having(SCORE), key)).toList(),
            keys.size() == 4 ? 2 : 3),
        "Higher is better. A flat profile means that the data say little about that setting."
            + (search.having(SCORE).distinct(Candidates.COEFFICIENTS).size() > 1
                ? " Candidates differ in their numbers of coefficients, so the choice is by AIC."
                : ""));
    page.folded(
        "The candidates, from the best",
        () -> page.table(search.sortedBy(entry -> -entry.number(SCORE))));
    if (!analysis.table(SearchedRadii.TABLE).isEmpty()) {
      page.folded("The radius of each pair", () -> page.table(analysis.table(SearchedRadii.TABLE)));
    }
    page.method(
        "The settings "
            + keys.stream().map(Field::name).collect(Collectors.joining(", "))
            + " were chosen among "
            + Numbers.count(search.size())
            + " candidates by the AIC of their pseudolikelihood; intervals and tests ignore this choice.");
  }

  private static Panel profile(ResultRows<Candidates> all, Field.Real<Candidates> key) {
    // A candidate with a radius for each species or pair has no one place on this axis.
    ResultRows<Candidates> search = all.where(entry -> !entry.text(key).isEmpty());
    boolean numeric = search.having(key).size() == search.size();
    List<String> names = search.distinct(key);
    Function<ResultRows<Candidates>, double[]> places =
        rows ->
            rows.stream()
                .mapToDouble(entry -> numeric ? entry.number(key) : names.indexOf(entry.text(key)))
                .toArray();
    Function<ResultRows<Candidates>, Mark> dots =
        rows ->
            Mark.dots(places.apply(rows), rows.numbers(SCORE))
                .tips(
                    rows.texts(
                        entry ->
                            key.name()
                                + " = "
                                + entry.brief(key)
                                + "\n"
                                + HEIGHT
                                + ": "
                                + entry.brief(SCORE)));
    ResultRows<Candidates> best =
        search
            .sortedBy(entry -> -entry.number(SCORE))
            .firstOfEach(entry -> entry.text(key))
            .sortedBy(key);
    List<Mark> marks = new ArrayList<>();
    if (best.size() < search.size()) {
      marks.add(dots.apply(search).colour(Colours.PALE).size(2.5).named("all candidates"));
    }
    if (numeric) {
      marks.add(Mark.line(places.apply(best), best.numbers(SCORE)).colour(Colours.BLUE));
    }
    marks.add(dots.apply(best).colour(Colours.BLUE).named("best at this value"));
    marks.add(
        dots.apply(search.where(entry -> entry.is(Candidates.CHOSEN)))
            .colour(Colours.VERMILION)
            .size(5)
            .named("chosen"));
    all.where(key, "").where(entry -> entry.is(Candidates.CHOSEN)).stream()
        .forEach(
            entry ->
                marks.add(
                    Mark.across(entry.number(SCORE))
                        .colour(Colours.VERMILION)
                        .broken(true)
                        .named("chosen: radii by " + entry.text(Candidates.METHOD))));
    Panel panel = Panel.of("", key.name(), HEIGHT, marks);
    return numeric ? panel : panel.withX(Axis.named(key.name(), names));
  }
}
