package org.coppice.cluster;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.apache.spark.broadcast.Broadcast;
import org.coppice.base.Checkpoints;
import org.coppice.base.Progress;
import org.coppice.base.Replicates;
import org.coppice.base.Task;

/** Replicates across executors, in chunks that are saved as they finish. */
final class SparkReplicates implements Replicates {
  /** At most this share of the work is lost to a kill, once there are enough replicates. */
  private static final int CHUNKS = 10;

  private static final int LARGEST_CHUNK = 1024;
  private static final int TASKS_PER_CORE = 4;

  private final Cluster cluster;
  private final Checkpoints checkpoints;
  private final Progress progress;

  SparkReplicates(Cluster cluster, Checkpoints checkpoints, Progress progress) {
    this.cluster = cluster;
    this.checkpoints = checkpoints;
    this.progress = progress;
  }

  @Override
  public <R> void forEach(String name, int count, Task<Integer, R> task, Consumer<R> results) {
    int tasks = TASKS_PER_CORE * cluster.cores();
    int chunk = Math.max(tasks, Math.min(LARGEST_CHUNK, count / CHUNKS) / tasks * tasks);
    Broadcast<Task<Integer, R>> shared = cluster.context().broadcast(task);
    try {
      int done = 0;
      while (done < count) {
        List<Integer> numbers =
            IntStream.range(done, Math.min(count, done + chunk)).boxed().toList();
        // A saved chunk may come from a cluster of another size, so its own length counts.
        List<R> finished =
            checkpoints.resume(
                name + "-" + done, () -> new ArrayList<>(run(shared, numbers, tasks)));
        finished.forEach(results);
        done += finished.size();
        progress.advance(name, done, count);
      }
    } finally {
      shared.destroy(false);
    }
  }

  private <R> List<R> run(Broadcast<Task<Integer, R>> task, List<Integer> numbers, int tasks) {
    List<R> results = new ArrayList<>();
    Jobs.inOrder(
        cluster.context().parallelize(numbers, Math.min(tasks, numbers.size())),
        part -> {
          List<R> own = new ArrayList<>();
          part.forEachRemaining(number -> own.add(task.value().apply(number)));
          return own;
        },
        Integer.MAX_VALUE,
        results::addAll);
    return results;
  }
}
