package org.coppice.study;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import org.coppice.base.BadInput;
import org.coppice.base.Progress;
import org.coppice.base.Replicates;
import org.coppice.base.RunFailed;
import org.coppice.base.Streams;
import org.coppice.simulation.PointProcess;
import org.coppice.simulation.Sample;
import org.coppice.simulation.Trace;
import org.coppice.simulation.Truth;
import org.coppice.space.Community;
import org.coppice.space.Plot;
import org.coppice.space.tile.MemoryForest;

/**
 * Simulates forests from a known process, analyses each, and scores what was found.
 *
 * @param hideCovariates whether the analyses see the forests without their covariates
 */
public record Study(PointProcess process, List<Examiner> examiners, boolean hideCovariates)
    implements Serializable {
  private record Trial(Scorecard card, long trees, List<Trace> unsettled) implements Serializable {}

  /**
   * The scores of a study.
   *
   * @param trees the mean number in a forest
   */
  public record Scores(Recovery recovery, Detection detection, double trees) {}

  /**
   * Forest k is replicate k of {@link Sample#streams}, so it can be looked at with the simulate
   * command.
   */
  public Scores run(int count, Streams streams, Replicates replicates, Progress progress) {
    Truth truth = process.truth();
    Recovery recovery = new Recovery(truth);
    Detection detection = new Detection(process.community().species(), truth);
    List<String> failures = new ArrayList<>();
    List<Trace> unsettled = new ArrayList<>();
    long[] trees = {0};
    replicates.forEach(
        "study",
        count,
        k -> trial(k, streams),
        trial -> {
          recovery.add(trial.card());
          detection.add(trial.card());
          trees[0] += trial.trees();
          unsettled.addAll(trial.unsettled());
          trial.card().failures().stream().findFirst().ifPresent(failures::add);
        });
    if (failures.size() == count && recovery.rows().isEmpty() && detection.rates().isEmpty()) {
      throw new RunFailed("No simulated forest could be analysed. The first: " + failures.get(0));
    }
    if (!failures.isEmpty()) {
      progress.warn(
          "An analysis failed on "
              + failures.size()
              + " of "
              + count
              + " forests, which its scores leave out. The first: "
              + failures.get(0));
    }
    Trace.warnOfDrift(unsettled, progress);
    return new Scores(recovery, detection, (double) trees[0] / count);
  }

  private Trial trial(int number, Streams streams) {
    Sample sample = process.sample(Sample.streams(streams, number));
    MemoryForest forest =
        sample.forest(hideCovariates ? bare(process.community()) : process.community());
    Scorecard card = new Scorecard(forest.community().speciesCount());
    for (Examiner examiner : examiners) {
      try {
        examiner.apply(forest, streams.with("analysis").with(number), card);
      } catch (RunFailed | BadInput e) {
        card.failures().add("forest " + (number + 1) + ": " + e.getMessage());
      }
    }
    return new Trial(
        card,
        forest.community().trees(),
        sample.traces().stream().filter(trace -> !trace.stationary()).toList());
  }

  private static Community bare(Community community) {
    return new Community(
        community.species(),
        List.of(),
        community.plots().stream()
            .map(plot -> new Plot(plot.name(), plot.window(), plot.counts(), List.of()))
            .toList(),
        community.commonScale());
  }
}
