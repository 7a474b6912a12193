package org.coppice.job;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.coppice.gibbs.GibbsFit;
import org.coppice.gibbs.Layout;
import org.coppice.io.Column;
import org.coppice.io.Table;
import org.coppice.regression.PenaltyPath;

/** The tables of a fit. */
final class FitTables {
  private FitTables() {}

  static Table coefficients(GibbsFit fit) {
    Table table =
        new Table(
            Column.text("term"),
            Column.text("species"),
            Column.text("other"),
            Column.number("estimate"),
            Column.number("se"),
            Column.number("lower"),
            Column.number("upper"));
    double[] estimates = fit.estimates();
    List<Layout.Label> labels = fit.layout().labels();
    for (int j : sorted(fit.layout())) {
      Layout.Label label = labels.get(j);
      table.add(
          label.term(),
          label.species(),
          label.other().isEmpty() ? null : label.other(),
          estimates[j],
          null,
          null,
          null);
    }
    return table;
  }

  /** The coefficients in the order of their term, and then of their species and other. */
  private static int[] sorted(Layout layout) {
    List<Layout.Label> labels = layout.labels();
    Comparator<Layout.Label> order =
        Comparator.comparing(Layout.Label::term)
            .thenComparing(Layout.Label::species)
            .thenComparing(Layout.Label::other);
    return IntStream.range(0, labels.size())
        .boxed()
        .sorted(Comparator.comparing(labels::get, order))
        .mapToInt(j -> j)
        .toArray();
  }

  static Table interactions(GibbsFit fit) {
    Table table =
        new Table(
            Column.text("species"),
            Column.text("other"),
            Column.flag("selected"),
            Column.whole("sign"),
            Column.number("p"),
            Column.number("q"),
            Column.number("strength"));
    List<String> species = fit.community().species();
    for (GibbsFit.Pair pair : fit.pairs()) {
      table.add(
          species.get(pair.species()),
          species.get(pair.other()),
          pair.selected(),
          (int) Math.signum(pair.strength()),
          null,
          null,
          pair.strength());
    }
    return table;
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
