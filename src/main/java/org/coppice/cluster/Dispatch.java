package org.coppice.cluster;

import java.util.List;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.coppice.base.BadInput;
import org.coppice.base.RunFailed;

/** One function on a cluster's cores. Inputs are taken up in the order in which they are given. */
public interface Dispatch<T, R> extends AutoCloseable {
  /**
   * Starts on these inputs. The results come in their order.
   *
   * @param tasks how many tasks to cut them into, where a task has a cost of its own
   */
  Future<List<R>> start(List<T> inputs, int tasks);

  /** Cancels what has not finished. */
  @Override
  void close();

  /** The result of work that was started earlier. */
  static <R> R await(Future<R> work) {
    try {
      return work.get();
    } catch (ExecutionException wrapped) {
      throwOurs(wrapped);
      throw new IllegalStateException(wrapped.getCause());
    } catch (InterruptedException stopped) {
      Thread.currentThread().interrupt();
      throw new IllegalStateException(stopped);
    }
  }

  /**
   * What a task throws is wrapped. Our own errors are for the user, so they come out as they were.
   */
  static void throwOurs(Exception wrapped) {
    for (Throwable cause = wrapped; cause != null; cause = cause.getCause()) {
      if (cause instanceof BadInput || cause instanceof RunFailed) {
        throw (RuntimeException) cause;
      }
    }
    // If the jar was added late, Spark cannot load their classes, and passes on only their text.
    Matcher ours =
        Pattern.compile("(?s)org\\.coppice\\.base\\.(BadInput|RunFailed): (.*?)\\R\\tat ")
            .matcher(String.valueOf(wrapped.getMessage()));
    if (ours.find()) {
      throw ours.group(1).equals("BadInput")
          ? new BadInput(ours.group(2))
          : new RunFailed(ours.group(2));
    }
  }
}
