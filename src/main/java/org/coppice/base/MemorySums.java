package org.coppice.base;

import java.io.Serializable;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReferenceArray;
import java.util.stream.IntStream;

/** Sums over blocks in this JVM. The order of addition does not depend on the number of threads. */
public final class MemorySums<B> implements Sums<B>, Serializable {
  private static final long serialVersionUID = 1L;

  /** Runs of blocks are summed apart. Many, because a few blocks can hold most of a pass's work. */
  private static final int RUNS = 96;

  private static final int SHORTEST_RUN = 6;
  private static final int MAX_PIECES = 16;

  private final List<B> blocks;
  private final boolean parallel;
  private final int shortestRun;

  /** With {@code parallel}, every core helps; inside a task it should be false. */
  public MemorySums(List<B> blocks, boolean parallel) {
    this(blocks, parallel, SHORTEST_RUN);
  }

  private MemorySums(List<B> blocks, boolean parallel, int shortestRun) {
    this.blocks = List.copyOf(blocks);
    this.parallel = parallel;
    this.shortestRun = shortestRun;
  }

  @Override
  public <P> Sums<P> alongside(List<P> pieces) {
    return new MemorySums<>(pieces, parallel, Math.max(1, pieces.size() / MAX_PIECES));
  }

  public List<B> blocks() {
    return blocks;
  }

  @Override
  public Optional<List<B>> held() {
    return Optional.of(blocks);
  }

  @Override
  public <A extends Accumulator<B, A>> A fold(Accumulator.Empty<A> empty) {
    int runs = Math.max(1, Math.min(RUNS, blocks.size() / shortestRun));
    AtomicReferenceArray<A> parts = new AtomicReferenceArray<>(runs);
    AtomicInteger next = new AtomicInteger();
    Thread owner = Thread.currentThread();
    // A stream would deal the runs out in advance. Here a thread that is free takes the next.
    IntStream.range(0, parallel ? Math.min(runs, Runtime.getRuntime().availableProcessors()) : 1)
        .parallel()
        .forEach(
            thread -> {
              for (int run = next.getAndIncrement(); run < runs; run = next.getAndIncrement()) {
                parts.set(run, sum(empty.create(), run, runs, owner));
              }
            });
    A total = parts.get(0);
    IntStream.range(1, runs).forEach(run -> total.merge(parts.get(run)));
    return total;
  }

  private <A extends Accumulator<B, A>> A sum(A part, long run, int runs, Thread owner) {
    blocks
        .subList((int) (run * blocks.size() / runs), (int) ((run + 1) * blocks.size() / runs))
        .forEach(
            block -> {
              Interruption.check(owner);
              part.add(block);
            });
    return part;
  }
}
