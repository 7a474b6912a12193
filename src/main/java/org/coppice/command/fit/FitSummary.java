package org.coppice.command.fit;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import org.coppice.base.Numbers;
import org.coppice.base.Spelling;
import org.coppice.gibbs.CoefficientLayout;
import org.coppice.gibbs.GibbsFit;
import org.coppice.inference.Findings;

/** The printed summary of a fit. */
final class FitSummary {
  private static final int SHOWN = 5;

  private FitSummary() {}

  static List<String> of(Findings findings) {
    GibbsFit fit = findings.fit();
    List<GibbsFit.Pair> pairs = fit.pairs();
    List<String> lines = new ArrayList<>();
    lines.add(
        Numbers.count(fit.community().trees())
            + " trees of "
            + fit.community().speciesCount()
            + " species. "
            + choice(findings, pairs));
    List<GibbsFit.Pair> sound = pairs.stream().filter(new FitFlags(findings)::isSound).toList();
    strongest("Strongest attractions", 1, sound, fit, lines);
    strongest("Strongest repulsions", -1, sound, fit, lines);
    if (findings.refit() != null && findings.refit().again()) {
      lines.add(
          "Intervals are those of the selected model, refitted without the penalty. They ignore the selection, so they are not tests.");
    }
    return lines;
  }

  private static String choice(Findings findings, List<GibbsFit.Pair> pairs) {
    GibbsFit fit = findings.fit();
    String all = Numbers.count(pairs.size()) + " pairs";
    if (fit.path().steps().get(0).lambda() == 0 && fit.path().steps().get(0).nonzero() > 0) {
      return "No penalty: all " + all + " are in the model.";
    }
    String kept =
        Numbers.count(pairs.stream().filter(GibbsFit.Pair::selected).count()) + " of " + all;
    return fit.path().inclusion().length > 0
        ? kept + " have an inclusion probability above a half."
        : "By "
            + Spelling.of(findings.choices().rule())
            + ", step "
            + (fit.chosen() + 1)
            + " of "
            + fit.path().steps().size()
            + " keeps "
            + kept
            + ".";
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
    CoefficientLayout layout = fit.layout();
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
