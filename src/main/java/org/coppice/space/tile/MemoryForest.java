package org.coppice.space.tile;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.coppice.base.Accumulator;
import org.coppice.base.Capacity;
import org.coppice.base.Interruption;
import org.coppice.base.MemorySums;
import org.coppice.base.Packing;
import org.coppice.base.Task;
import org.coppice.space.Community;
import org.coppice.space.Plot;
import org.coppice.space.Points;
import org.coppice.space.Window;
import org.jspecify.annotations.Nullable;

/** A forest in this JVM, worked on by the calling thread. It can be sent to replicates whole. */
public final class MemoryForest implements Forest, Serializable {
  private static final long serialVersionUID = 1L;

  private final Community community;
  private final List<Points> trees;
  private final @Nullable Tiling tiling;

  /** A forest with one tile for each plot, given each plot's trees in any order. */
  public MemoryForest(Community community, List<Points> trees) {
    this(community, trees.stream().map(Points::sorted).toList(), null);
  }

  private MemoryForest(Community community, List<Points> trees, @Nullable Tiling tiling) {
    this.community = community;
    this.trees = trees;
    this.tiling = tiling;
  }

  /** One plot without covariates. */
  public static MemoryForest of(List<String> species, Window window, Points trees) {
    return new MemoryForest(Community.of(species, window, trees), List.of(trees));
  }

  /** The forest of these patches, in any order. */
  public static MemoryForest of(Community community, List<Patch> patches) {
    Map<Integer, List<Points>> parts =
        patches.stream()
            .collect(
                Collectors.groupingBy(
                    Patch::plot, Collectors.mapping(Patch::trees, Collectors.toList())));
    return new MemoryForest(
        community,
        IntStream.range(0, community.plots().size())
            .mapToObj(plot -> Points.concat(parts.getOrDefault(plot, List.of())))
            .toList());
  }

  /** The same trees, cut into tiles. */
  public MemoryForest tiled(Tiling cut) {
    return new MemoryForest(community, trees, cut);
  }

  /** The same plots, species and covariates with other trees, such as simulated ones. */
  public MemoryForest withTrees(List<Points> others) {
    List<Plot> plots = new ArrayList<>();
    for (Plot plot : community.plots()) {
      int[] counts = others.get(plots.size()).counts(community.speciesCount());
      plots.add(new Plot(plot.name(), plot.window(), counts, plot.covariates()));
    }
    return new MemoryForest(community.withPlots(plots), others);
  }

  /** One plot's trees, in the order of {@link Points#sorted}. */
  public Points trees(int plot) {
    return trees.get(plot);
  }

  @Override
  public Community community() {
    return community;
  }

  @Override
  public Capacity capacity() {
    return Capacity.ofThisJvm(1);
  }

  @Override
  public int tileCount() {
    return tiling == null ? trees.size() : plans(Buffer.of(0)).size();
  }

  @Override
  public <R> List<R> map(Buffer buffer, Task<Tile, R> task) {
    return tiles(buffer).map(task::apply).toList();
  }

  @Override
  public <A extends Accumulator<Tile, A>> A fold(Buffer buffer, Accumulator.Empty<A> empty) {
    A total = empty.create();
    tiles(buffer).forEachOrdered(total::add);
    return total;
  }

  @Override
  public <B> MemorySums<B> keep(Buffer buffer, Task<Tile, List<B>> task, Packing<B> packing) {
    return new MemorySums<>(
        packing.arrange(
            tiles(buffer)
                .flatMap(tile -> task.apply(tile).stream())
                .collect(Collectors.toCollection(ArrayList::new))),
        false);
  }

  @Override
  public MemoryForest collect() {
    return this;
  }

  @Override
  public List<TilePlan> plans(Buffer buffer) {
    return TilePlan.of(counts(), tiling == null ? new Tiling(Double.MAX_VALUE) : tiling, buffer);
  }

  private List<CountGrid> counts() {
    return IntStream.range(0, trees.size())
        .mapToObj(p -> new CountGrid(community.plots().get(p)).add(trees.get(p)))
        .toList();
  }

  private Stream<Tile> tiles(Buffer buffer) {
    Interruption.check();
    if (tiling == null) {
      return IntStream.range(0, trees.size()).mapToObj(p -> Tile.whole(p, trees.get(p)));
    }
    return plans(buffer).stream().map(plan -> plan.cut(trees.get(plan.plot())));
  }
}
