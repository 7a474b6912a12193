package org.coppice.gibbs.design;

import java.util.HashMap;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.coppice.base.Accumulator;
import org.coppice.base.Streams;
import org.coppice.space.Points;
import org.coppice.space.tile.Buffer;
import org.coppice.space.tile.Forest;
import org.coppice.space.tile.Tile;

/**
 * A sample of each species' marks: all of them, or those of the trees with the least hash, which is
 * a random sample that does not depend on tiles.
 */
public final class MarkSample implements Accumulator<Tile, MarkSample> {
  private static final long serialVersionUID = 1L;
  private static final int SIZE = 4096;

  private final Map<Integer, TreeMap<Long, Double>> bySpecies = new HashMap<>();

  /** For each species, its sample in rising order. */
  public static double[][] of(Forest forest) {
    Map<Integer, TreeMap<Long, Double>> samples =
        forest.fold(Buffer.of(0), MarkSample::new).bySpecies;
    return IntStream.range(0, forest.community().speciesCount())
        .mapToObj(
            a ->
                samples.getOrDefault(a, new TreeMap<>()).values().stream()
                    .mapToDouble(mark -> mark)
                    .sorted()
                    .toArray())
        .toArray(double[][]::new);
  }

  @Override
  public void add(Tile tile) {
    Points trees = tile.trees();
    for (int i = 0; i < trees.size(); i++) {
      if (tile.owns(i)) {
        Streams hash =
            Streams.of(tile.plot())
                .with(Double.doubleToLongBits(trees.x()[i]))
                .with(Double.doubleToLongBits(trees.y()[i]));
        offer(
            trees.species()[i],
            hash.with(Double.doubleToLongBits(trees.mark()[i])).key(),
            trees.mark()[i]);
      }
    }
  }

  @Override
  public void merge(MarkSample later) {
    later.bySpecies.forEach(
        (species, sample) -> sample.forEach((hash, mark) -> offer(species, hash, mark)));
  }

  private void offer(int species, long hash, double mark) {
    TreeMap<Long, Double> sample = bySpecies.computeIfAbsent(species, a -> new TreeMap<>());
    sample.put(hash, mark);
    if (sample.size() > SIZE) {
      sample.pollLastEntry();
    }
  }
}
