package org.coppice.cluster;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Future;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.coppice.base.Task;

/** A broadcast function, with a Spark job for each list of inputs. */
final class SparkDispatch<T, R> implements Dispatch<T, R> {
  private final JavaSparkContext context;
  private final Shared<Task<T, R>> shared;
  private final List<Future<?>> started = new ArrayList<>();

  SparkDispatch(JavaSparkContext context, Task<T, R> task) {
    this.context = context;
    shared = Shared.of(context, task);
  }

  @Override
  public Future<List<R>> start(List<T> inputs, int tasks) {
    return start(Shipping.parallelize(context, inputs, Math.min(tasks, inputs.size())));
  }

  /** Starts on inputs that are on the executors already. */
  Future<List<R>> start(JavaRDD<T> inputs) {
    Shared<Task<T, R>> task = shared;
    Future<List<R>> job = Shipping.collectAsync(inputs.map(input -> task.value().apply(input)));
    started.removeIf(Future::isDone);
    started.add(job);
    return job;
  }

  @Override
  public void close() {
    started.stream().filter(job -> !job.isDone()).forEach(job -> job.cancel(true));
    shared.destroy();
  }
}
