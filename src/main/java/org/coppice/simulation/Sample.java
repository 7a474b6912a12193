package org.coppice.simulation;

import java.io.Serializable;
import java.util.List;
import java.util.function.BiFunction;
import java.util.stream.IntStream;
import org.coppice.base.Streams;
import org.coppice.space.Community;
import org.coppice.space.Points;
import org.coppice.space.tile.MemoryForest;

/**
 * One realisation of a process.
 *
 * @param plots the trees of each plot
 * @param traces one for each Markov chain that was run
 */
public record Sample(List<Points> plots, List<Trace> traces) implements Serializable {
  /** Draws each plot of a community from streams of its own, with no chain. */
  public static Sample byPlot(
      Community community, Streams streams, BiFunction<Integer, Streams, Points> plot) {
    return new Sample(
        IntStream.range(0, community.plots().size())
            .mapToObj(p -> plot.apply(p, streams.with(community.plots().get(p).name())))
            .toList(),
        List.of());
  }

  /** These trees in the community's plots. */
  public MemoryForest forest(Community community) {
    return new MemoryForest(community, List.of()).withTrees(plots);
  }

  /** The streams of a numbered replicate of a run. */
  public static Streams streams(Streams run, int replicate) {
    return run.with("simulate").with(replicate);
  }
}
