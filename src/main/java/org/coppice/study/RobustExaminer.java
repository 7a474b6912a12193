package org.coppice.study;

import org.coppice.base.Checkpoints;
import org.coppice.base.Progress;
import org.coppice.base.Streams;
import org.coppice.gibbs.design.Regression;
import org.coppice.inference.Inference;
import org.coppice.inference.robust.RobustFit;
import org.coppice.space.tile.MemoryForest;

/**
 * The robust estimates alone, for scoring them without the cost of the penalised fit. They are
 * those that a {@link FitExaminer} reports.
 */
public record RobustExaminer(Inference inference) implements Examiner {
  @Override
  public void apply(MemoryForest forest, Streams streams, Scorecard card) {
    try (Regression regression =
        inference
            .estimator()
            .regression(forest, true, streams, Checkpoints.NONE, Progress.SILENT)) {
      card.robust(
          regression.layout(),
          RobustFit.of(regression, inference.errors().level(), Progress.SILENT));
    }
  }
}
