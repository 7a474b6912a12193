package org.coppice.base;

/** Blocks that are kept, in memory or on executors, to be summed over many times. */
public interface Sums<B> extends AutoCloseable {
  /** Adds every block to accumulators and merges these, always in the same order. */
  <A extends Accumulator<B, A>> A fold(Accumulator.Empty<A> empty);

  /** Releases the blocks. */
  @Override
  default void close() {}
}
