package org.coppice.base;

/**
 * A cached collection of blocks, in memory or on executors, for sums that are taken many times, as
 * in a solver's passes.
 */
public interface Sums<B> extends AutoCloseable {
  /** Adds every block to accumulators and merges these, always in the same order. */
  <A extends Accumulator<B, A>> A fold(Accumulator.Empty<A> empty);

  /** Releases the blocks. */
  @Override
  default void close() {}
}
