package org.coppice.job;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import org.coppice.base.Numbers;
import org.coppice.gibbs.GibbsFit;
import org.coppice.gibbs.Layout;

/** What a fit prints. */
final class FitSummary {
  private static final int SHOWN = 5;

  private FitSummary() {}

  static List<String> of(GibbsFit fit) {
    List<GibbsFit.Pair> pairs = fit.pairs();
    int steps = fit.path().steps().size();
    List<String> lines = new ArrayList<>();
    lines.add(
        Numbers.count(fit.community().trees())
            + " trees of "
            + fit.community().speciesCount()
            + " species. "
            + (fit.path().steps().get(0).lambda() == 0
                ? "No penalty: all " + Numbers.count(pairs.size()) + " pairs are in the model."
                : "Step "
                    + (fit.chosen() + 1)
                    + " of "
                    + steps
                    + " keeps "
                    + Numbers.count(pairs.stream().filter(GibbsFit.Pair::selected).count())
                    + " of "
                    + Numbers.count(pairs.size())
                    + " pairs."));
    strongest("Strongest attractions", 1, pairs, fit, lines);
    strongest("Strongest repulsions", -1, pairs, fit, lines);
    return lines;
  }

  private static void strongest(
      String title, int sign, List<GibbsFit.Pair> pairs, GibbsFit fit, List<String> lines) {
    List<GibbsFit.Pair> shown =
        pairs.stream()
            .filter(pair -> sign * pair.strength() > 0)
            .sorted(Comparator.comparingDouble(pair -> -sign * pair.strength()))
            .limit(SHOWN)
            .toList();
    lines.add(title + (shown.isEmpty() ? ": none" : ":"));
    Layout layout = fit.layout();
    List<String> names =
        shown.stream()
            .map(
                pair ->
                    layout.species().get(pair.species())
                        + " and "
                        + (pair.species() == pair.other()
                            ? "itself"
                            : layout.species().get(pair.other())))
            .toList();
    int width = names.stream().mapToInt(String::length).max().orElse(0);
    for (int k = 0; k < shown.size(); k++) {
      StringBuilder line =
          new StringBuilder("  " + names.get(k) + " ".repeat(width - names.get(k).length()));
      for (int t = 0; t < layout.terms().size(); t++) {
        line.append(
            String.format(
                Locale.ROOT,
                "  %s %+.3f",
                layout.terms().get(t),
                fit.fitted()
                    .theta()[layout.interaction(t, shown.get(k).species(), shown.get(k).other())]));
      }
      lines.add(line.toString());
    }
  }
}
