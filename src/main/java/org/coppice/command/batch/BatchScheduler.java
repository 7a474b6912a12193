package org.coppice.command.batch;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReentrantLock;
import java.util.stream.IntStream;
import org.coppice.base.BadInput;
import org.coppice.base.Capacity;
import org.coppice.cluster.Dispatch;
import org.coppice.run.Command;
import org.coppice.run.Run;
import org.coppice.storage.Storage;
import org.jspecify.annotations.Nullable;

/**
 * The scheduler of a batch's runs. Neighbouring runs on small censuses go on at once: a thread of
 * the driver reads and writes for each, and its analysis is a task. Any other run waits for all
 * before it, since it may read their results.
 */
final class BatchScheduler {
  private static final long MAX_CENSUS_BYTES = 4L << 20;

  /** What the driver holds for a run on such a census, with its report. */
  private static final long RUN_BYTES = 256L << 20;

  /** Runs go on at once if they can fill this share of the cores. */
  private static final double MIN_FILLED = 0.25;

  /** Carries out the run of this number. See {@link org.coppice.run.Request} for the turn. */
  @FunctionalInterface
  interface Attempt<R> {
    R of(int number, @Nullable Lock turn);
  }

  private final Run run;
  private final List<BatchList.Entry> entries;
  private final Storage storage;
  private final String out;

  BatchScheduler(Run run, List<BatchList.Entry> entries) {
    this.run = run;
    this.entries = entries;
    storage = run.storage().forgetful();
    out = storage.qualify(run.out());
  }

  /** The outcome of each run, in the order of the list. */
  <R> List<R> run(Attempt<R> attempt) {
    List<R> outcomes = new ArrayList<>();
    while (outcomes.size() < entries.size()) {
      int from = outcomes.size();
      int to = from;
      while (to < entries.size() && isSmallAndIndependent(entries.get(to))) {
        to++;
      }
      int threads = threads(to - from);
      if (threads > 1) {
        outcomes.addAll(atOnce(from, to, threads, attempt));
      } else {
        IntStream.range(from, Math.max(to, from + 1))
            .forEach(number -> outcomes.add(attempt.of(number, null)));
      }
    }
    return outcomes;
  }

  private int threads(int runs) {
    if (runs < 2) {
      return 1;
    }
    Capacity capacity = run.cluster().capacity();
    // Twice the cores, so that some runs can read and write while the others' tasks fill them.
    long threads =
        Math.min(Math.min(runs, 2L * capacity.cores()), capacity.driverHeap() / RUN_BYTES);
    return (double) threads < MIN_FILLED * capacity.cores() ? 1 : (int) threads;
  }

  private static <R> List<R> atOnce(int from, int to, int threads, Attempt<R> attempt) {
    Lock turn = new ReentrantLock();
    ExecutorService pool = Executors.newFixedThreadPool(threads);
    try {
      List<Future<R>> started =
          IntStream.range(from, to)
              .mapToObj(number -> pool.submit(() -> attempt.of(number, turn)))
              .toList();
      return started.stream().map(Dispatch::await).toList();
    } finally {
      pool.shutdownNow();
    }
  }

  /** Whether it reads a small census, and names nothing in the batch's own folder. */
  private boolean isSmallAndIndependent(BatchList.Entry entry) {
    try {
      return Command.named(entry.command()).takes() == Command.Takes.CENSUS
          && !entry.input().isEmpty()
          && !storage.qualify(entry.input()).startsWith(out + "/")
          && !entry.settings().get().mayRead(path -> storage.qualify(path).startsWith(out + "/"))
          && storage.size(entry.input()) <= MAX_CENSUS_BYTES;
    } catch (BadInput e) {
      // An earlier run may yet write what is missing. If not, the run's own turn reports it.
      return false;
    }
  }
}
