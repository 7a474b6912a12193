package org.coppice.study;

import org.coppice.base.Progress;
import org.coppice.base.Streams;
import org.coppice.calls.CallOptions;
import org.coppice.calls.Calls;
import org.coppice.calls.score.Effect;
import org.coppice.gibbs.ModelSpec;
import org.coppice.space.tile.MemoryForest;

/**
 * Makes the interaction calls, without a fit. Its rules are {@code calls_p} (p below 0.05) and
 * {@code calls_q} (q below the false discovery rate), and the same from the first pass with {@code
 * _marginal}. {@code calls_interval} judges a pair at each distance, by whether its interval leaves
 * out 1, so its rate among null pairs is 1 less the coverage.
 */
public record CallExaminer(ModelSpec model, CallOptions options) implements Examiner {
  private static final double LEVEL = 0.05;

  @Override
  public void apply(MemoryForest forest, Streams streams, Scorecard card) {
    CallOptions own =
        options.modelRadii()
            ? options.with(model.on(forest.community(), Progress.SILENT), forest)
            : options;
    Calls calls = Calls.of(forest, own, Progress.SILENT);
    for (int a = 0; a < forest.community().speciesCount(); a++) {
      for (int b = a; b < forest.community().speciesCount(); b++) {
        if (!Double.isNaN(calls.direct().p(a, b))) {
          card.verdict("calls_p", a, b, calls.direct().p(a, b) < LEVEL);
          card.verdict("calls_q", a, b, calls.direct().q(a, b) < options.fdr());
          card.verdict("calls_p_marginal", a, b, calls.marginal().p(a, b) < LEVEL);
          card.verdict("calls_q_marginal", a, b, calls.marginal().q(a, b) < options.fdr());
          for (Effect effect : calls.direct().evidence(a, b).effects()) {
            card.verdict("calls_interval", a, b, effect.lower() > 1 || effect.upper() < 1);
          }
        }
      }
    }
  }
}
