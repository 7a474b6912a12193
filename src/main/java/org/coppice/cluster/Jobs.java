package org.coppice.cluster;

import java.util.Iterator;
import java.util.List;
import java.util.function.Consumer;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.coppice.base.Accumulator;
import org.coppice.base.Task;

/** Runs a task on each partition and takes the results in partition order. */
final class Jobs {
  private Jobs() {}

  /** Runs the partitions in waves, so that the driver holds only one wave's results at a time. */
  static <T, R> void inOrder(
      JavaRDD<T> data, Task<Iterator<T>, R> task, int wave, Consumer<R> results) {
    Shared<Task<Iterator<T>, R>> shared =
        Shared.of(JavaSparkContext.fromSparkContext(data.context()), task);
    try {
      JavaRDD<R> work = data.mapPartitions(part -> List.of(shared.value().apply(part)).iterator());
      int partitions = work.getNumPartitions();
      for (int first = 0; first < partitions; first += wave) {
        Shipping.collect(work, first, first + Math.min(wave, partitions - first)).forEach(results);
      }
    } finally {
      shared.destroy();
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
}
