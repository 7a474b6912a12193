package org.coppice.cluster;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicLong;
import org.coppice.base.Interruption;
import org.coppice.base.Task;

/** A function on the threads of this JVM. A thread that is free takes the next input. */
final class ThreadDispatch<T, R> implements Dispatch<T, R> {
  private final Executor threads;
  private final Task<T, R> task;

  /** Inputs with a later number are dropped: they follow one that failed. */
  private final AtomicLong last = new AtomicLong(Long.MAX_VALUE);

  private long given;

  ThreadDispatch(Executor threads, Task<T, R> task) {
    this.threads = threads;
    this.task = task;
  }

  @Override
  public Future<List<R>> start(List<T> inputs, int tasks) {
    List<CompletableFuture<R>> each = new ArrayList<>();
    for (T input : inputs) {
      long number = given++;
      each.add(CompletableFuture.supplyAsync(() -> apply(number, input), threads));
    }
    // Joining in order reports the first failure, whichever thread met one first.
    return CompletableFuture.allOf(each.toArray(CompletableFuture<?>[]::new))
        .handle((none, failure) -> each.stream().map(CompletableFuture::join).toList());
  }

  private R apply(long number, T input) {
    Interruption.check();
    if (number > last.get()) {
      throw new CancellationException();
    }
    try {
      return task.apply(input);
    } catch (RuntimeException | Error e) {
      last.accumulateAndGet(number, Math::min);
      throw e;
    }
  }

  @Override
  public void close() {
    last.set(-1);
  }
}
