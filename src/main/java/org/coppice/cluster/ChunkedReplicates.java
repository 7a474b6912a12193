package org.coppice.cluster;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Future;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.coppice.base.Checkpoints;
import org.coppice.base.Progress;
import org.coppice.base.Replicates;
import org.coppice.base.Task;
import org.coppice.space.tile.MemoryForest;

/** Replicates across a cluster's cores, in chunks that are saved as they finish. */
final class ChunkedReplicates implements Replicates {
  /** At most this share of the work is lost to a kill, once there are enough replicates. */
  private static final int CHUNKS = 10;

  private static final int LARGEST_CHUNK = 1024;
  private static final int TASKS_PER_CORE = 4;

  private final Cluster cluster;
  private final Checkpoints checkpoints;
  private final Progress progress;

  ChunkedReplicates(Cluster cluster, Checkpoints checkpoints, Progress progress) {
    this.cluster = cluster;
    this.checkpoints = checkpoints;
    this.progress = progress;
  }

  @Override
  public Replicates under(String part) {
    return new ChunkedReplicates(cluster, checkpoints.under(part), progress);
  }

  @Override
  public <R> void forEach(String name, int count, Task<Integer, R> task, Consumer<R> results) {
    inChunks(name, count, cluster.dispatch(task), results);
  }

  @Override
  @SuppressWarnings("unchecked") // The data of a GatheredForest are a MemoryForest.
  public <D, R> void forEach(
      String name,
      int count,
      Supplier<D> data,
      Task<D, Task<Integer, R>> tasks,
      Consumer<R> results) {
    if (data instanceof GatheredForest forest) {
      inChunks(name, count, forest.dispatch((Task<MemoryForest, Task<Integer, R>>) tasks), results);
    } else {
      Replicates.super.forEach(name, count, data, tasks, results);
    }
  }

  private <R> void inChunks(
      String name, int count, Dispatch<Integer, R> dispatch, Consumer<R> results) {
    try (Chunks<R> chunks = new Chunks<>(count, dispatch)) {
      int done = 0;
      while (done < count) {
        int first = done;
        // A saved chunk may come from a cluster of another size, so its own length counts.
        List<R> finished =
            checkpoints.resume(name + "-" + first, () -> new ArrayList<>(chunks.from(first)));
        finished.forEach(results);
        done += finished.size();
        progress.advance(name, done, count);
      }
    }
  }

  /**
   * The next chunk is queued behind the one that is awaited. So no executor waits for a chunk's
   * last task, or for the driver to save and use its results.
   */
  private final class Chunks<R> implements AutoCloseable {
    private final int count;
    private final int tasks = TASKS_PER_CORE * cluster.cores();
    private final int length;
    private final Dispatch<Integer, R> dispatch;
    private final Map<Integer, Future<List<R>>> started = new HashMap<>();

    Chunks(int count, Dispatch<Integer, R> dispatch) {
      this.count = count;
      length = Math.max(tasks, Math.min(LARGEST_CHUNK, count / CHUNKS) / tasks * tasks);
      this.dispatch = dispatch;
    }

    List<R> from(int first) {
      Future<List<R>> own = started.computeIfAbsent(first, this::start);
      if (first + length < count) {
        started.computeIfAbsent(first + length, this::start);
      }
      List<R> results = Dispatch.await(own);
      started.remove(first);
      return results;
    }

    private Future<List<R>> start(int first) {
      List<Integer> numbers =
          IntStream.range(first, Math.min(count, first + length)).boxed().toList();
      return dispatch.start(numbers, tasks);
    }

    @Override
    public void close() {
      dispatch.close();
    }
  }
}
