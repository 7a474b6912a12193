package org.coppice.cluster;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.storage.StorageLevel;
import org.coppice.base.Accumulator;
import org.coppice.base.MemorySums;
import org.coppice.base.Sums;
import org.coppice.base.Task;

/** Sums over blocks that are cached on the executors, spilling to disk when memory is short. */
final class SparkSums<B> implements Sums<B> {
  /** The Spark setting for the most bytes of blocks that are brought to the driver. */
  private static final String DRIVER_BYTES = "spark.coppice.driverRows";

  /** Below this, a pass in the driver takes less time than Spark needs to start a job. */
  private static final long SMALL = 64L << 20;

  /** Blocks on their way from the tasks of a local master to its driver, which share a heap. */
  private static final Map<String, List<?>> HANDED_OVER = new ConcurrentHashMap<>();

  private final JavaRDD<B> blocks;
  private final int wave;

  private SparkSums(JavaRDD<B> blocks, int wave) {
    this.blocks = blocks.persist(StorageLevel.MEMORY_AND_DISK());
    this.wave = wave;
    Jobs.inOrder(this.blocks, Iterator::hasNext, Integer.MAX_VALUE, cached -> {});
  }

  /** Keeps the blocks where sums over them are faster: in the driver if they are small for it. */
  static <B> Sums<B> keep(Cluster cluster, JavaRDD<B> blocks, long bytes, Task<B, Integer> group) {
    boolean local = cluster.context().isLocal();
    long limit =
        cluster
            .context()
            .getConf()
            .getSizeAsBytes(DRIVER_BYTES, local ? Runtime.getRuntime().maxMemory() / 2 : SMALL);
    if (bytes > limit) {
      return new SparkSums<>(blocks, 16 * cluster.cores());
    }
    List<B> all = new ArrayList<>();
    if (local) {
      handOver(blocks, all);
    } else {
      Jobs.inOrder(blocks, SparkSums::list, Integer.MAX_VALUE, all::addAll);
    }
    all.sort(Comparator.comparing(group::apply));
    return new MemorySums<>(all, true);
  }

  /** Collects without serialising, which would copy every block twice. */
  @SuppressWarnings("unchecked") // What is taken out is what this call's tasks put in.
  private static <B> void handOver(JavaRDD<B> blocks, List<B> all) {
    String call = UUID.randomUUID().toString();
    try {
      Jobs.inOrder(
          blocks,
          part -> {
            String ticket = call + UUID.randomUUID();
            HANDED_OVER.put(ticket, list(part));
            return ticket;
          },
          Integer.MAX_VALUE,
          ticket -> all.addAll((List<B>) Objects.requireNonNull(HANDED_OVER.get(ticket))));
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
    return Jobs.fold(blocks, empty, wave);
  }

  @Override
  public void close() {
    blocks.unpersist(false);
  }
}
