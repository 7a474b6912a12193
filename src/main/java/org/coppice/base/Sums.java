package org.coppice.base;

import java.util.List;
import java.util.Optional;

/**
 * A cached collection of blocks, in memory or on executors, for sums that are taken many times, as
 * in a solver's passes.
 */
public interface Sums<B> extends AutoCloseable {
  /** Adds every block to accumulators and merges these, always in the same order. */
  <A extends Accumulator<B, A>> A fold(Accumulator.Empty<A> empty);

  /** The blocks, if this JVM holds them. Such sums can be saved, or sent to a task whole. */
  default Optional<List<B>> held() {
    return Optional.empty();
  }

  /** Sums over a few large pieces of work in this JVM, with the threads that these sums may use. */
  default <P> Sums<P> alongside(List<P> pieces) {
    return new MemorySums<>(pieces, false);
  }

  /** Releases the blocks. */
  @Override
  default void close() {}
}
