package org.coppice.cluster;

import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.broadcast.Broadcast;
import org.coppice.base.Accumulator;
import org.coppice.base.Task;

/** Runs a task on each partition and takes the results in partition order. */
final class Jobs {
  private Jobs() {}

  /** Runs the partitions in waves, so that the driver holds only one wave's results at a time. */
  static <T, R> void inOrder(
      JavaRDD<T> data, Task<Iterator<T>, R> task, int wave, Consumer<R> results) {
    Broadcast<Task<Iterator<T>, R>> shared =
        JavaSparkContext.fromSparkContext(data.context()).broadcast(task);
    try {
      JavaRDD<R> work = data.mapPartitions(part -> List.of(shared.value().apply(part)).iterator());
      int partitions = work.getNumPartitions();
      for (int first = 0; first < partitions; first += wave) {
        int[] numbers =
            IntStream.range(first, first + Math.min(wave, partitions - first)).toArray();
        for (List<R> result : collect(work, numbers)) {
          results.accept(result.get(0));
        }
      }
    } finally {
      shared.destroy(false);
    }
  }

  /** The merged sum of all partitions. */
  static <B, A extends Accumulator<B, A>> A fold(
      JavaRDD<B> blocks, Accumulator.Empty<A> empty, int wave) {
    A total = empty.create();
    inOrder(
        blocks,
        part -> {
          A sum = empty.create();
          part.forEachRemaining(sum::add);
          return sum;
        },
        wave,
        total::merge);
    return total;
  }

  /** All the results, in partition order. */
  static <R> List<R> collect(JavaRDD<R> work) {
    return Arrays.stream(collect(work, IntStream.range(0, work.getNumPartitions()).toArray()))
        .flatMap(List::stream)
        .toList();
  }

  private static <R> List<R>[] collect(JavaRDD<R> work, int[] partitions) {
    try {
      return work.collectPartitions(partitions);
    } catch (Exception wrapped) {
      Dispatch.throwOurs(wrapped);
      throw wrapped;
    }
  }
}
