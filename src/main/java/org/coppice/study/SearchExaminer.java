package org.coppice.study;

import java.util.List;
import java.util.Map;
import org.coppice.base.Replicates;
import org.coppice.base.RunFailed;
import org.coppice.base.Streams;
import org.coppice.gibbs.ModelSpec;
import org.coppice.gibbs.design.Estimator;
import org.coppice.inference.search.CandidateScore;
import org.coppice.inference.search.Search;
import org.coppice.space.tile.MemoryForest;

/**
 * Searches a grid in each forest, and reports the best candidate's figures (Flint et al. 2022,
 * section 5.3).
 *
 * @param figures for each model, the numbers that describe it, by name
 */
public record SearchExaminer(
    Estimator estimator, List<ModelSpec> models, List<Map<String, Double>> figures)
    implements Examiner {
  @Override
  public void apply(MemoryForest forest, Streams streams, Scorecard card) {
    List<CandidateScore> scores =
        new Search(estimator, models, forest, streams, Replicates.IN_TURN).scores(models);
    int best = CandidateScore.best(scores);
    if (best < 0) {
      throw new RunFailed("No candidate could be fitted: " + scores.get(0).failure());
    }
    card.figures().putAll(figures.get(best));
  }
}
