package org.coppice.study;

import java.util.Arrays;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import org.coppice.base.Progress;
import org.coppice.base.Spelling;
import org.coppice.base.Streams;
import org.coppice.gibbs.CoefficientLayout;
import org.coppice.gibbs.GibbsFit;
import org.coppice.inference.Findings;
import org.coppice.inference.Inference;
import org.coppice.inference.variance.Intervals;
import org.coppice.space.tile.MemoryForest;

/**
 * Fits the Gibbs model. Each criterion that chose a step of the path is a rule, whose verdicts are
 * the pairs selected there. Without a penalty, the rule {@code interval} calls a pair if any of its
 * intervals leaves out 0.
 */
public record FitExaminer(Inference inference) implements Examiner {
  @Override
  public void apply(MemoryForest forest, Streams streams, Scorecard card) {
    Findings findings = inference.on(forest, streams, Progress.SILENT);
    GibbsFit fit = findings.fit();
    card.estimates(fit.layout(), fit.estimates());
    Intervals intervals = Objects.requireNonNullElse(findings.bootstrap(), findings.intervals());
    card.intervals(intervals.lower(), intervals.upper());
    if (findings.robust() != null) {
      card.robust(fit.layout(), findings.robust());
    }
    if (!inference.estimator().penalty().kind().selects()) {
      fit.pairs().forEach(pair -> byIntervals(fit.layout(), pair, intervals, card));
      return;
    }
    (fit.path().inclusion().length > 0
            ? Map.of(findings.choices().rule(), 0)
            : findings.choices().steps())
        .forEach(
            (rule, step) ->
                new GibbsFit(
                        fit.community(),
                        fit.model(),
                        findings.choices().fit().path(),
                        step,
                        Map.of())
                    .pairs()
                    .forEach(
                        pair ->
                            card.verdict(
                                fit.path().inclusion().length > 0
                                    ? "spike_slab"
                                    : Spelling.of(rule),
                                pair.species(),
                                pair.other(),
                                pair.selected())));
  }

  private static void byIntervals(
      CoefficientLayout layout, GibbsFit.Pair pair, Intervals intervals, Scorecard card) {
    int[] known =
        IntStream.range(0, layout.terms().size())
            .map(t -> layout.interaction(t, pair.species(), pair.other()))
            .filter(k -> !Double.isNaN(intervals.lower()[k]))
            .toArray();
    if (known.length > 0) {
      card.verdict(
          "interval",
          pair.species(),
          pair.other(),
          Arrays.stream(known).anyMatch(k -> intervals.lower()[k] > 0 || intervals.upper()[k] < 0));
    }
  }
}
