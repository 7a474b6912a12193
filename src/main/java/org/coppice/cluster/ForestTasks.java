package org.coppice.cluster;

import java.io.Serializable;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.stream.IntStream;
import org.apache.spark.api.java.JavaRDD;
import org.coppice.base.Task;
import org.coppice.space.Community;
import org.coppice.space.tile.Forest;
import org.coppice.space.tile.MemoryForest;
import org.coppice.space.tile.Patch;
import org.coppice.space.tile.Tiling;

/**
 * Task parallelism over small forests: each is worked on whole, by one task that gets only its
 * trees. The largest start first, so that none is left to run alone at the end.
 */
public final class ForestTasks<R> implements AutoCloseable {
  /** Results reach the driver in so many batches at most, each a Spark job. */
  private static final int BATCHES = 64;

  /** The tasks of a batch, if it has the forests: executors may yet join the cluster. */
  private static final int MIN_TASKS = 8;

  /** The trees that the driver sends with one task, unless one forest has more. */
  private static final int TASK_TREES = 250_000;

  /** The work on one forest, which is on a {@link LocalCluster} inside the task. */
  @FunctionalInterface
  public interface Work<R> extends Serializable {
    /** {@code number} is the forest's place in the list that was given. */
    R on(int number, Forest forest, Cluster cluster);
  }

  private record Load(int number, List<Patch> trees) implements Serializable {}

  private final Dispatch<Load, R> dispatch;
  private final Deque<Future<List<R>>> batches = new ArrayDeque<>();

  /** Starts on one or more forests of one census. Each must be a small census. */
  public ForestTasks(Cluster cluster, List<Forest> forests, Tiling tiling, Work<R> work) {
    Cluster home =
        SparkForest.share(forests.get(0)).<Cluster>map(SparkForest.Share::cluster).orElse(cluster);
    List<Community> communities = forests.stream().map(Forest::community).toList();
    dispatch = home.dispatch(task(communities, tiling, home.capacity().executorCores(), work));
    List<Integer> order =
        IntStream.range(0, forests.size())
            .boxed()
            .sorted(Comparator.comparingLong(k -> -communities.get(k).trees()))
            .toList();
    int count = Math.min(BATCHES, order.size());
    int tasks = Math.max(MIN_TASKS, home.cores() / 2);
    for (int batch = 0; batch < count; batch++) {
      List<Integer> numbers =
          order.subList(batch * order.size() / count, (batch + 1) * order.size() / count);
      batches.add(
          SparkForest.share(forests.get(0)).isPresent()
              ? ((SparkDispatch<Load, R>) dispatch).start(inPlace(forests, numbers).coalesce(tasks))
              : send(forests, numbers, tasks));
    }
  }

  private static <R> Task<Load, R> task(
      List<Community> communities, Tiling tiling, int neighbours, Work<R> work) {
    return load -> {
      try (Cluster own = LocalCluster.inTask(neighbours)) {
        MemoryForest trees = MemoryForest.of(communities.get(load.number()), load.trees());
        return work.on(load.number(), own.forest(trees, tiling), own);
      }
    };
  }

  private Future<List<R>> send(List<Forest> forests, List<Integer> numbers, int tasks) {
    List<Load> loads = new ArrayList<>();
    long trees = 0;
    for (int number : numbers) {
      MemoryForest forest = forests.get(number).collect();
      trees += forest.community().trees();
      loads.add(
          new Load(
              number,
              IntStream.range(0, forest.community().plots().size())
                  .mapToObj(plot -> new Patch(plot, forest.trees(plot)))
                  .toList()));
    }
    return dispatch.start(loads, Math.max(tasks, (int) (1 + trees / TASK_TREES)));
  }

  /** Trees that are on the executors never pass through the driver. */
  private static JavaRDD<Load> inPlace(List<Forest> forests, List<Integer> numbers) {
    Map<Integer, Integer> byPartition = new HashMap<>();
    numbers.forEach(
        number ->
            byPartition.put(SparkForest.share(forests.get(number)).orElseThrow().from(), number));
    JavaRDD<Load> loads =
        SparkForest.share(forests.get(0))
            .orElseThrow()
            .all()
            .mapPartitionsWithIndex(
                (partition, own) -> {
                  List<Patch> trees = new ArrayList<>();
                  own.forEachRemaining(trees::add);
                  return List.of(
                          new Load(Objects.requireNonNull(byPartition.get(partition)), trees))
                      .iterator();
                },
                false);
    return SparkForest.partitions(loads, byPartition::containsKey);
  }

  /** Whether there is a next batch, and it ends within so many nanoseconds. */
  public boolean isReadyWithin(long nanos) {
    if (batches.isEmpty() || nanos <= 0) {
      return false;
    }
    try {
      batches.element().get(nanos, TimeUnit.NANOSECONDS);
      return true;
    } catch (TimeoutException | ExecutionException notYetOrFailed) {
      return false;
    } catch (InterruptedException stopped) {
      Thread.currentThread().interrupt();
      throw new IllegalStateException(stopped);
    }
  }

  /** Waits for the results of the next batch. */
  public List<R> next() {
    return Dispatch.await(batches.remove());
  }

  @Override
  public void close() {
    dispatch.close();
  }
}
