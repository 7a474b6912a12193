package org.coppice.base;

import java.util.concurrent.CancellationException;

/**
 * Cooperative cancellation. A loop that can run for a second calls {@link #check} on each round, so
 * that a notebook's interrupt, or a task that Spark kills, stops the work.
 */
public final class Interruption {
  private Interruption() {}

  /** Throws if this thread was interrupted. It stays so, and every later check throws too. */
  public static void check() {
    check(Thread.currentThread());
  }

  /** The same inside a parallel stream, whose helpers work for the thread that started it. */
  public static void check(Thread owner) {
    if (owner.isInterrupted()) {
      throw new CancellationException("The run was interrupted.");
    }
  }

  /** Whether an interrupt lies behind this exception. */
  public static boolean caused(Throwable thrown) {
    for (Throwable cause = thrown; cause != null; cause = cause.getCause()) {
      if (cause instanceof InterruptedException) {
        return true;
      }
    }
    return Thread.currentThread().isInterrupted();
  }
}
