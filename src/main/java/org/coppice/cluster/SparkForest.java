package org.coppice.cluster;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.rdd.PartitionPruningRDD;
import org.coppice.base.Accumulator;
import org.coppice.base.Capacity;
import org.coppice.base.Packing;
import org.coppice.base.Sums;
import org.coppice.base.Task;
import org.coppice.space.Community;
import org.coppice.space.Plot;
import org.coppice.space.Points;
import org.coppice.space.tile.Buffer;
import org.coppice.space.tile.CountGrid;
import org.coppice.space.tile.Forest;
import org.coppice.space.tile.MemoryForest;
import org.coppice.space.tile.Patch;
import org.coppice.space.tile.Tile;
import org.coppice.space.tile.TilePlan;
import org.coppice.space.tile.Tiling;
import org.jspecify.annotations.Nullable;
import scala.Function1;
import scala.Tuple2;

/** Tiles on Spark: one partition for each tile, holding the trees of its core and its buffer. */
final class SparkForest implements Forest {
  /** Results that the driver takes at a time, for each core. */
  private static final int WAVE = 16;

  /**
   * Bounds on what the driver holds at once, whatever the cluster: each of these is some megabytes.
   */
  private static final int MAX_STREAMED = 256;

  private static final int MAX_GRIDS = 32;

  /** A group of a split census gets a partition for so many trees. */
  private static final long PARTITION_TREES = 250_000;

  /** Trees that are in the driver, or else on the executors. */
  private sealed interface Source {}

  private record InDriver(MemoryForest trees) implements Source {}

  private record OnExecutors(JavaRDD<Patch> trees) implements Source {}

  /** Some partitions of a census that was split by group. A small group has just one. */
  record Share(SparkCluster cluster, JavaRDD<Patch> all, int from, int to) implements Source {}

  private final SparkCluster cluster;
  private final Community community;
  private final Source source;
  private final Tiling tiling;
  private @Nullable List<CountGrid> counts;

  SparkForest(SparkCluster cluster, Community community, JavaRDD<Patch> trees, Tiling tiling) {
    this(cluster, community, new OnExecutors(trees), tiling);
  }

  SparkForest(SparkCluster cluster, MemoryForest trees, Tiling tiling) {
    this(cluster, trees.community(), new InDriver(trees), tiling);
  }

  private SparkForest(SparkCluster cluster, Community community, Source source, Tiling tiling) {
    this.cluster = cluster;
    this.community = community;
    this.source = source;
    this.tiling = tiling;
  }

  /**
   * A forest for each community. One shuffle gives each its own partitions, so that work on one
   * reads no other's trees.
   */
  static List<Forest> split(
      SparkCluster cluster,
      List<Community> communities,
      JavaRDD<Map<Integer, List<Patch>>> blocks,
      Tiling tiling) {
    if (communities.size() == 1) {
      return List.of(
          cluster.forest(
              communities.get(0),
              blocks.flatMap(block -> block.getOrDefault(0, List.of()).iterator()),
              tiling));
    }
    int[] first = new int[communities.size() + 1];
    for (int group = 0; group < communities.size(); group++) {
      long trees = communities.get(group).trees();
      first[group + 1] =
          first[group] + 1 + (Capacity.isSmallCensus(trees) ? 0 : (int) (trees / PARTITION_TREES));
    }
    JavaRDD<Patch> all =
        cluster.cache(
            Shipping.shuffle(
                blocks
                    .mapPartitionsWithIndex(
                        (source, own) -> {
                          List<Tuple2<Integer, Patch>> placed = new ArrayList<>();
                          for (int turn = source; own.hasNext(); turn++) {
                            for (Map.Entry<Integer, List<Patch>> patches : own.next().entrySet()) {
                              int group = patches.getKey();
                              int partition =
                                  first[group] + turn % (first[group + 1] - first[group]);
                              patches
                                  .getValue()
                                  .forEach(patch -> placed.add(new Tuple2<>(partition, patch)));
                            }
                          }
                          return placed.iterator();
                        },
                        false)
                    .mapToPair(placed -> placed),
                first[communities.size()]));
    return IntStream.range(0, communities.size())
        .<Forest>mapToObj(
            group ->
                new SparkForest(
                    cluster,
                    communities.get(group),
                    new Share(cluster, all, first[group], first[group + 1]),
                    tiling))
        .toList();
  }

  /** Only the partitions whose numbers pass the test, which must be serialisable. */
  static <T> JavaRDD<T> partitions(JavaRDD<T> all, Task<Integer, Boolean> wanted) {
    return JavaRDD.fromRDD(
        PartitionPruningRDD.create(
            all.rdd(),
            (Function1<Object, Object> & Serializable) index -> wanted.apply((Integer) index)),
        all.classTag());
  }

  /** Where the trees are, if the forest is one group of a census on the executors. */
  static Optional<Share> share(Forest forest) {
    return forest instanceof SparkForest spread && spread.source instanceof Share share
        ? Optional.of(share)
        : Optional.empty();
  }

  private JavaRDD<Patch> patches() {
    if (source instanceof Share share) {
      int from = share.from();
      int to = share.to();
      return partitions(share.all(), index -> index >= from && index < to);
    }
    return ((OnExecutors) source).trees();
  }

  @Override
  public Community community() {
    return community;
  }

  @Override
  public Capacity capacity() {
    return cluster.capacity();
  }

  @Override
  public int tileCount() {
    return counts().stream().mapToInt(plot -> tiling.cores(plot).size()).sum();
  }

  @Override
  public <R> List<R> map(Buffer buffer, Task<Tile, R> task) {
    List<R> results = new ArrayList<>();
    Jobs.inOrder(tiles(buffer), tile -> task.apply(tile.next()), Integer.MAX_VALUE, results::add);
    return results;
  }

  @Override
  public <R> void forEach(Buffer buffer, Task<Tile, R> task, Consumer<R> results) {
    Jobs.inOrder(
        tiles(buffer),
        tile -> task.apply(tile.next()),
        Math.min(MAX_STREAMED, WAVE * cluster.cores()),
        results);
  }

  @Override
  public <A extends Accumulator<Tile, A>> A fold(Buffer buffer, Accumulator.Empty<A> empty) {
    return Jobs.fold(tiles(buffer), empty, WAVE * cluster.cores());
  }

  @Override
  public <B> Sums<B> keep(Buffer buffer, Task<Tile, List<B>> task, Packing<B> packing) {
    Shared<Task<Tile, List<B>>> shared = Shared.of(cluster.context(), task);
    return SparkSums.keep(
        cluster, tiles(buffer).flatMap(tile -> shared.value().apply(tile).iterator()), packing);
  }

  @Override
  public MemoryForest collect() {
    if (source instanceof InDriver local) {
      return local.trees();
    }
    capacity().requireRoomToCollect(community.trees());
    return MemoryForest.of(community, Shipping.collect(patches()));
  }

  @Override
  public Supplier<MemoryForest> whole() {
    return source instanceof InDriver || capacity().keepsTreesInDriver(community.trees())
        ? this::collect
        : new GatheredForest(cluster, this, patches());
  }

  @Override
  public List<TilePlan> plans(Buffer buffer) {
    return TilePlan.of(counts(), tiling, buffer);
  }

  private JavaRDD<Tile> tiles(Buffer buffer) {
    List<TilePlan> plans = plans(buffer);
    if (source instanceof InDriver local) {
      // Each task cuts its own tile out of the shared trees, which saves a shuffle.
      Shared<MemoryForest> shared = Shared.of(cluster.context(), local.trees());
      return Shipping.parallelize(cluster.context(), plans, plans.size())
          .map(plan -> plan.cut(shared.value().trees(plan.plot())));
    }
    Shared<Routes> routes = Shared.of(cluster.context(), new Routes(community, plans));
    return Shipping.shuffle(
            patches().flatMapToPair(patch -> routes.value().split(patch).iterator()), plans.size())
        .mapPartitionsWithIndex(
            (tile, parts) -> {
              List<Points> seen = new ArrayList<>();
              parts.forEachRemaining(seen::add);
              return List.of(routes.value().plan(tile).with(Points.concat(seen))).iterator();
            },
            true);
  }

  private List<CountGrid> counts() {
    if (counts == null) {
      List<Plot> plots =
          community.plots().stream()
              .map(plot -> new Plot(plot.name(), plot.window(), plot.counts(), List.of()))
              .toList();
      PlotCounts sum = new PlotCounts(plots);
      if (source instanceof InDriver local) {
        IntStream.range(0, plots.size())
            .forEach(plot -> sum.add(new Patch(plot, local.trees().trees(plot))));
      } else {
        sum.merge(
            Jobs.fold(
                patches().coalesce(Math.min(MAX_GRIDS, 2 * cluster.cores())),
                () -> new PlotCounts(plots),
                MAX_GRIDS));
      }
      counts = IntStream.range(0, plots.size()).mapToObj(sum::of).toList();
    }
    return counts;
  }

  /** The count grid of each plot that has been met. */
  private static final class PlotCounts implements Accumulator<Patch, PlotCounts> {
    private static final long serialVersionUID = 1L;

    private final List<Plot> plots;
    private final Map<Integer, CountGrid> grids = new HashMap<>();

    PlotCounts(List<Plot> plots) {
      this.plots = plots;
    }

    CountGrid of(int plot) {
      return grids.computeIfAbsent(plot, p -> new CountGrid(plots.get(p)));
    }

    @Override
    public void add(Patch patch) {
      of(patch.plot()).add(patch.trees());
    }

    @Override
    public void merge(PlotCounts later) {
      later.grids.forEach((plot, grid) -> grids.merge(plot, grid, CountGrid::merge));
    }
  }
}
