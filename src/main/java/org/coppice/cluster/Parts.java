package org.coppice.cluster;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.api.java.JavaRDD;
import org.coppice.base.Accumulator;
import org.coppice.base.Interruption;
import org.coppice.base.Pieces;
import org.coppice.base.Task;
import org.coppice.space.Community;
import org.coppice.space.tile.Forest;
import org.coppice.space.tile.MemoryForest;
import org.coppice.space.tile.Patch;
import org.coppice.space.tile.Tiling;
import scala.Tuple2;

/**
 * A partitioned collection of rows that have no tiles yet, such as a census that is being cleaned.
 * They are in the driver, where Spark is never touched, or on the executors.
 */
public sealed interface Parts<B> extends Pieces<B> {
  static <B> Parts<B> inDriver(List<B> blocks) {
    return new InDriver<>(blocks);
  }

  static <B> Parts<B> onExecutors(Cluster cluster, JavaRDD<B> blocks) {
    return new OnExecutors<>(cluster.spark(), blocks);
  }

  /** The numbers from 0, each in a partition of its own on the executors. */
  static Parts<Integer> numbers(Cluster cluster, int count) {
    return onExecutors(
        cluster,
        Shipping.parallelize(cluster.context(), IntStream.range(0, count).boxed().toList(), count));
  }

  @Override
  <R> Parts<R> map(Task<B, R> task);

  /**
   * Brings together what belongs together.
   *
   * @param split a block's share of each of the buckets
   * @param join one bucket, from its shares in any order
   */
  Parts<B> exchange(int buckets, Task<B, List<B>> split, Task<List<B>, B> join);

  /** The same blocks, computed only once. */
  Parts<B> cached();

  /** The same blocks in the same order, with about so many at most in a partition. */
  Parts<B> spread(int blocksPerPartition);

  <A extends Accumulator<B, A>> A fold(Accumulator.Empty<A> empty);

  /** The blocks in order, brought to the driver one partition at a time. */
  Stream<B> stream();

  /**
   * A forest for each community, from one pass over the blocks.
   *
   * @param patches a block's trees, by the number of their community
   */
  List<Forest> forests(
      Cluster cluster,
      List<Community> communities,
      Task<B, Map<Integer, List<Patch>>> patches,
      Tiling tiling);

  /** Blocks in this JVM. */
  record InDriver<B>(List<B> blocks) implements Parts<B> {
    /** As on Spark, a block is computed each time that it is read. */
    @Override
    public <R> Parts<R> map(Task<B, R> task) {
      return new InDriver<>(
          new java.util.AbstractList<R>() {
            @Override
            public R get(int index) {
              Interruption.check();
              return task.apply(blocks.get(index));
            }

            @Override
            public int size() {
              return blocks.size();
            }
          });
    }

    @Override
    public Parts<B> exchange(int buckets, Task<B, List<B>> split, Task<List<B>, B> join) {
      if (buckets == 1) {
        return new InDriver<>(List.of(join.apply(blocks)));
      }
      List<List<B>> shares = blocks.stream().map(split::apply).toList();
      return new InDriver<>(
          IntStream.range(0, buckets)
              .mapToObj(
                  bucket -> join.apply(shares.stream().map(each -> each.get(bucket)).toList()))
              .toList());
    }

    @Override
    public Parts<B> cached() {
      return this;
    }

    @Override
    public Parts<B> spread(int blocksPerPartition) {
      return this;
    }

    @Override
    public <A extends Accumulator<B, A>> A fold(Accumulator.Empty<A> empty) {
      A total = empty.create();
      blocks.forEach(total::add);
      return total;
    }

    @Override
    public <R> void forEach(Task<B, R> task, Consumer<R> results) {
      blocks.forEach(block -> results.accept(task.apply(block)));
    }

    @Override
    public Stream<B> stream() {
      return blocks.stream();
    }

    @Override
    public List<Forest> forests(
        Cluster cluster,
        List<Community> communities,
        Task<B, Map<Integer, List<Patch>>> patches,
        Tiling tiling) {
      Map<Integer, List<Patch>> all = new HashMap<>();
      for (B block : blocks) {
        patches
            .apply(block)
            .forEach(
                (group, own) -> all.computeIfAbsent(group, g -> new ArrayList<>()).addAll(own));
      }
      return IntStream.range(0, communities.size())
          .mapToObj(
              group ->
                  cluster.forest(
                      MemoryForest.of(communities.get(group), all.getOrDefault(group, List.of())),
                      tiling))
          .toList();
    }
  }

  /** Blocks on Spark. */
  record OnExecutors<B>(SparkCluster cluster, JavaRDD<B> blocks) implements Parts<B> {
    @Override
    public <R> Parts<R> map(Task<B, R> task) {
      Shared<Task<B, R>> shared = Shared.of(cluster.context(), task);
      return new OnExecutors<>(cluster, blocks.map(block -> shared.value().apply(block)));
    }

    @Override
    public Parts<B> exchange(int buckets, Task<B, List<B>> split, Task<List<B>, B> join) {
      return new OnExecutors<>(
              cluster,
              Shipping.shuffle(
                      blocks.flatMapToPair(
                          block -> {
                            List<B> shares = split.apply(block);
                            return IntStream.range(0, buckets)
                                .mapToObj(bucket -> new Tuple2<>(bucket, shares.get(bucket)))
                                .iterator();
                          }),
                      buckets)
                  .glom())
          .map(join);
    }

    @Override
    public Parts<B> cached() {
      return new OnExecutors<>(cluster, cluster.cache(blocks));
    }

    @Override
    public Parts<B> spread(int blocksPerPartition) {
      int partitions = (int) (blocks.count() / blocksPerPartition) + 1;
      if (partitions <= 2 * blocks.getNumPartitions()) {
        return this;
      }
      JavaRDD<B> even =
          Shipping.shuffle(
                  blocks
                      .zipWithIndex()
                      .mapToPair(
                          each ->
                              new Tuple2<>(
                                  (int) (each._2() / blocksPerPartition),
                                  new Tuple2<>(each._2(), each._1()))),
                  partitions)
              .glom()
              .flatMap(
                  part ->
                      part.stream()
                          .sorted(Comparator.comparing(Tuple2::_1))
                          .map(Tuple2::_2)
                          .iterator());
      return new OnExecutors<>(cluster, even);
    }

    @Override
    public <A extends Accumulator<B, A>> A fold(Accumulator.Empty<A> empty) {
      return Jobs.fold(blocks, empty, 16 * cluster.cores());
    }

    @Override
    public <R> void forEach(Task<B, R> task, Consumer<R> results) {
      Jobs.<B, List<R>>inOrder(
          blocks,
          partition -> {
            List<R> own = new ArrayList<>();
            partition.forEachRemaining(block -> own.add(task.apply(block)));
            return own;
          },
          4 * cluster.cores(),
          own -> own.forEach(results));
    }

    @Override
    public Stream<B> stream() {
      return Shipping.stream(blocks);
    }

    @Override
    public List<Forest> forests(
        Cluster unused,
        List<Community> communities,
        Task<B, Map<Integer, List<Patch>>> patches,
        Tiling tiling) {
      JavaRDD<Map<Integer, List<Patch>>> found =
          ((OnExecutors<Map<Integer, List<Patch>>>) map(patches)).blocks();
      return SparkForest.split(cluster, communities, found, tiling);
    }
  }
}
