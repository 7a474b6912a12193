package org.coppice.simulation;

import java.util.Map;
import java.util.Set;
import org.apache.commons.rng.sampling.PermutationSampler;
import org.coppice.base.Streams;
import org.coppice.space.Community;
import org.coppice.space.Points;
import org.coppice.space.tile.MemoryForest;

/**
 * The random labelling of a real census, for a forest in which no species prefers any other or
 * itself, while the packing, holes and gaps of the positions stay. Species are permuted within each
 * plot, and take their marks along.
 */
public record ShuffledCensus(MemoryForest census) implements PointProcess {
  @Override
  public Community community() {
    return census.community();
  }

  @Override
  public Sample sample(Streams streams) {
    return Sample.byPlot(
        community(),
        streams.with("shuffled"),
        (plot, own) -> {
          Points trees = census.trees(plot);
          int[] order = PermutationSampler.natural(trees.size());
          PermutationSampler.shuffle(own.generator(), order);
          Points labels = trees.select(order);
          return new Points(trees.x(), trees.y(), labels.species(), labels.mark());
        });
  }

  @Override
  public Truth truth() {
    return new Truth(Map.of(), Set.of());
  }
}
