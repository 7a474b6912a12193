package org.coppice.base;

import java.io.Serializable;

/** A mergeable accumulator: implement it to sum something over the blocks of {@link Sums}. */
public interface Accumulator<B, A extends Accumulator<B, A>> extends Serializable {
  /** Makes the sum of no blocks. It may be sent to executors, with whatever it captures. */
  @FunctionalInterface
  interface Empty<A> extends Serializable {
    A create();
  }

  void add(B block);

  /** Takes in the sum of the blocks that follow this one's. {@code later} is not used again. */
  void merge(A later);
}
