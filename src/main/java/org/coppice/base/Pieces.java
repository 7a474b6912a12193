package org.coppice.base;

import java.util.function.Consumer;

/**
 * A partitioned collection, such as a forest's tiles, on which a task runs where each piece lies.
 * Use it for data that need not pass through the driver.
 */
public interface Pieces<B> {
  /** Hands over the task's result for each piece in order, holding only some at a time. */
  <R> void forEach(Task<B, R> task, Consumer<R> results);

  /** The same pieces, each changed when it is used. */
  default <C> Pieces<C> map(Task<B, C> change) {
    Pieces<B> all = this;
    return new Pieces<>() {
      @Override
      public <R> void forEach(Task<C, R> task, Consumer<R> results) {
        all.forEach(chain(change, task), results);
      }
    };
  }

  /** It is static, so that the task captures nothing else. */
  private static <B, C, R> Task<B, R> chain(Task<B, C> first, Task<C, R> second) {
    return piece -> second.apply(first.apply(piece));
  }
}
