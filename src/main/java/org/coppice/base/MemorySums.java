package org.coppice.base;

import java.io.Serializable;
import java.util.List;
import java.util.stream.IntStream;

/** Sums over blocks in this JVM. The order of addition does not depend on the number of threads. */
public final class MemorySums<B> implements Sums<B>, Serializable {
  private static final long serialVersionUID = 1L;
  private static final int RUNS = 16;

  private final List<B> blocks;
  private final boolean parallel;

  /** With {@code parallel}, every core helps; inside a task it should be false. */
  public MemorySums(List<B> blocks, boolean parallel) {
    this.blocks = List.copyOf(blocks);
    this.parallel = parallel;
  }

  /** The same blocks, summed by the calling thread alone. */
  public MemorySums<B> inTurn() {
    return new MemorySums<>(blocks, false);
  }

  public List<B> blocks() {
    return blocks;
  }

  @Override
  public <A extends Accumulator<B, A>> A fold(Accumulator.Empty<A> empty) {
    int runs = Math.max(1, Math.min(RUNS * (1 + blocks.size() / 1024), blocks.size() / 4));
    IntStream numbers = IntStream.range(0, runs);
    List<A> parts =
        (parallel ? numbers.parallel() : numbers)
            .mapToObj(run -> sum(empty.create(), run, runs))
            .toList();
    A total = parts.get(0);
    parts.subList(1, runs).forEach(total::merge);
    return total;
  }

  private <A extends Accumulator<B, A>> A sum(A part, long run, int runs) {
    blocks
        .subList((int) (run * blocks.size() / runs), (int) ((run + 1) * blocks.size() / runs))
        .forEach(part::add);
    return part;
  }
}
