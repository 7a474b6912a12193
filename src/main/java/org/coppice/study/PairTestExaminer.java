package org.coppice.study;

import org.coppice.base.Replicates;
import org.coppice.base.Streams;
import org.coppice.space.tile.MemoryForest;
import org.coppice.summary.envelope.PairTestResult;
import org.coppice.summary.envelope.PairTesting;

/**
 * Calls each ordered pair whose p-value is at most the tests' level, with no adjustment (Rajala et
 * al. 2018, section 3). Each method is a rule.
 */
public record PairTestExaminer(PairTesting tests) implements Examiner {
  @Override
  public void apply(MemoryForest forest, Streams streams, Scorecard card) {
    for (PairTestResult test : tests.run(forest, streams.with("test"), Replicates.IN_TURN)) {
      for (int m = 0; m < test.p().length && test.reason() == null; m++) {
        card.verdict(
            "test_" + tests.methods().get(m),
            test.species(),
            test.other(),
            test.p()[m] <= tests.alpha());
      }
    }
  }
}
