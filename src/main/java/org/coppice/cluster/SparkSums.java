package org.coppice.cluster;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Collectors;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.coppice.base.Accumulator;
import org.coppice.base.MemorySums;
import org.coppice.base.Packing;
import org.coppice.base.Sums;
import scala.Tuple2;

/** Sums over blocks that are cached on the executors, spilling to disk when memory is short. */
final class SparkSums<B> implements Sums<B> {

  /** With more groups than this, a tile's share of each is small, and they are worth a shuffle. */
  private static final int FEW_GROUPS = 32;

  /** Regrouped blocks are cut by their size alone, so that no sum depends on the cluster. */
  private static final long MIN_LEAF_BYTES = 4L << 20;

  private static final long MAX_LEAF_BYTES = 96L << 20;
  private static final int MIN_LEAVES = 8;
  private static final int USUAL_LEAVES = 512;

  private static final int TASKS_PER_CORE = 2;

  /** With more tasks than this, executors merge their sums once more before the driver does. */
  private static final int FAN_IN = 32;

  /** A cached partition. It never leaves the task that reads it. */
  private record Leaf<B>(int number, Iterator<B> blocks) {}

  /** Blocks on their way from the tasks of a local master to its driver, which share a heap. */
  private static final Map<String, List<?>> HANDED_OVER = new ConcurrentHashMap<>();

  private final Shipping.Kept<B> kept;
  private final JavaRDD<Leaf<B>> runs;

  /** A pass takes at most so many tasks, each over a run of the blocks' partitions. */
  SparkSums(JavaRDD<B> blocks, int tasks) {
    kept = Shipping.persist(blocks);
    runs =
        kept.data()
            .mapPartitionsWithIndex(
                (number, own) -> List.of(new Leaf<>(number, own)).iterator(), false)
            .coalesce(tasks);
    // While nothing is cached, Spark makes runs of neighbours. The first pass then caches each run
    // on one executor, where the later passes find it.
    runs.partitions();
  }

  /** Keeps the blocks where sums over them are faster: in the driver if they are small for it. */
  static <B> Sums<B> keep(SparkCluster cluster, JavaRDD<B> blocks, Packing<B> packing) {
    long bytes = Arrays.stream(packing.bytes()).sum();
    if (!cluster.capacity().keepsInDriver((double) bytes)) {
      long wanted = Math.max(MIN_LEAVES, Math.min(USUAL_LEAVES, bytes / MIN_LEAF_BYTES));
      int partitions = (int) Math.max(wanted, 1 + bytes / MAX_LEAF_BYTES);
      return new SparkSums<>(
          packing.bytes().length > FEW_GROUPS ? regroup(blocks, packing, partitions) : blocks,
          TASKS_PER_CORE * cluster.cores());
    }
    List<B> all = new ArrayList<>();
    if (cluster.isLocal()) {
      handOver(blocks, all);
    } else {
      Jobs.inOrder(blocks, SparkSums::list, Integer.MAX_VALUE, all::addAll);
    }
    return new MemorySums<>(packing.arrange(all), true);
  }

  /** Cuts the blocks, in the order of group and then tile, into partitions of about equal size. */
  private static <B> JavaRDD<B> regroup(JavaRDD<B> blocks, Packing<B> packing, int partitions) {
    long[] ends = packing.bytes().clone();
    Arrays.parallelPrefix(ends, Long::sum);
    int tiles = blocks.getNumPartitions();
    return Shipping.shuffle(
            blocks
                .mapPartitionsWithIndex(
                    (tile, own) ->
                        list(own).stream()
                            .collect(
                                Collectors.groupingBy(
                                    block -> {
                                      int group = packing.group(block);
                                      double position =
                                          ends[group]
                                              - packing.bytes()[group] * (1 - (tile + 0.5) / tiles);
                                      return (int)
                                          Math.min(
                                              partitions - 1,
                                              position / ends[ends.length - 1] * partitions);
                                    }))
                            .entrySet()
                            .stream()
                            .map(
                                part ->
                                    new Tuple2<>(
                                        part.getKey(), new Tuple2<>(tile, part.getValue())))
                            .iterator(),
                    false)
                .mapToPair(part -> part),
            partitions)
        .mapPartitions(
            parts ->
                packing
                    .arrange(
                        list(parts).stream()
                            .sorted(Comparator.comparing(Tuple2::_1))
                            .flatMap(part -> part._2().stream())
                            .collect(Collectors.toCollection(ArrayList::new)))
                    .iterator());
  }

  /**
   * Collects without serialising, which would copy every block twice. Tasks that have classes of
   * their own, as when the jar was added late, do not see the map and send their blocks.
   */
  @SuppressWarnings("unchecked") // What is taken out is what this call's tasks put in.
  private static <B> void handOver(JavaRDD<B> blocks, List<B> all) {
    String call = UUID.randomUUID().toString();
    HANDED_OVER.put(call, List.of());
    try {
      Jobs.<B, Object>inOrder(
          blocks,
          part -> {
            if (!HANDED_OVER.containsKey(call)) {
              return list(part);
            }
            String ticket = call + UUID.randomUUID();
            HANDED_OVER.put(ticket, list(part));
            return ticket;
          },
          Integer.MAX_VALUE,
          sent ->
              all.addAll(
                  (List<B>)
                      (sent instanceof String ticket
                          ? Objects.requireNonNull(HANDED_OVER.get(ticket))
                          : sent)));
    } finally {
      HANDED_OVER.keySet().removeIf(ticket -> ticket.startsWith(call));
    }
  }

  private static <B> List<B> list(Iterator<B> part) {
    List<B> list = new ArrayList<>();
    part.forEachRemaining(list::add);
    return list;
  }

  @Override
  public <A extends Accumulator<B, A>> A fold(Accumulator.Empty<A> empty) {
    Shared<Accumulator.Empty<A>> shared =
        Shared.of(JavaSparkContext.fromSparkContext(runs.context()), empty);
    try {
      JavaRDD<MergeTree.Node<A>> nodes = runs.mapPartitions(run -> sum(run, shared.value()));
      int tasks = nodes.getNumPartitions();
      if (tasks > FAN_IN) {
        int merges = (int) Math.ceil(Math.sqrt(tasks));
        long leaves = kept.data().getNumPartitions();
        nodes =
            Shipping.shuffle(
                    nodes.keyBy(node -> (int) ((long) node.first() * merges / leaves)), merges)
                .mapPartitions(some -> MergeTree.of(some).nodes());
      }
      return MergeTree.of(Shipping.collect(nodes).iterator()).total();
    } finally {
      shared.destroy();
    }
  }

  private static <B, A extends Accumulator<B, A>> Iterator<MergeTree.Node<A>> sum(
      Iterator<Leaf<B>> run, Accumulator.Empty<A> empty) {
    MergeTree<A> tree = new MergeTree<>();
    run.forEachRemaining(
        leaf -> {
          A own = empty.create();
          leaf.blocks().forEachRemaining(own::add);
          tree.add(new MergeTree.Node<>(leaf.number(), 1, own));
        });
    return tree.nodes();
  }

  @Override
  public void close() {
    kept.release();
  }
}
