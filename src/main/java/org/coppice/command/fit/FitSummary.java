package org.coppice.command.fit;

import java.util.ArrayList;
import java.util.List;
import java.util.function.IntUnaryOperator;
import org.coppice.base.Numbers;
import org.coppice.base.Spelling;
import org.coppice.gibbs.GibbsFit;
import org.coppice.inference.Findings;

/** The printed summary of a fit. */
final class FitSummary {
  private FitSummary() {}

  /** Given the sign of each pair's direct call, or 0, by the number of the pair. */
  static List<String> of(Findings findings, IntUnaryOperator calls) {
    GibbsFit fit = findings.fit();
    List<GibbsFit.Pair> pairs = fit.pairs();
    List<String> lines = new ArrayList<>();
    lines.add(
        Numbers.count(fit.community().trees())
            + " trees of "
            + fit.community().speciesCount()
            + " species. "
            + choice(findings, pairs));
    lines.addAll(new StrongestPairs(findings, calls).lines());
    if (findings.sandwich() != null) {
      lines.add(
          "The columns se, lower and upper hold only if the model is right."
              + (findings.refit() != null && findings.refit().again()
                  ? " They are those of its refit, and ignore the selection."
                  : ""));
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
}
