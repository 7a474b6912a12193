package org.coppice.base;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Supplier;

/**
 * Independent numbered tasks: simulations, folds, candidates, bootstraps. A task takes its random
 * stream from its number, so replicate k is the same however many are run, and wherever.
 */
public interface Replicates {
  /** Runs the tasks one after another in this thread: for work that is already inside a task. */
  Replicates IN_TURN =
      new Replicates() {
        @Override
        public <R> void forEach(
            String name, int count, Task<Integer, R> task, Consumer<R> results) {
          for (int k = 0; k < count; k++) {
            Interruption.check();
            results.accept(task.apply(k));
          }
        }
      };

  /**
   * Runs tasks 0 to {@code count - 1} and hands over their results in order, holding only two
   * chunks of them at a time. What the task captures is sent to each executor once.
   *
   * @param name shown as progress. It also keys the saved chunks, so a second call with the same
   *     name needs {@link #under}
   */
  <R> void forEach(String name, int count, Task<Integer, R> task, Consumer<R> results);

  /**
   * The same for tasks that need large data, which may lie on the executors.
   *
   * @param tasks makes the task from the data, perhaps anew for each number
   */
  default <D, R> void forEach(
      String name,
      int count,
      Supplier<D> data,
      Task<D, Task<Integer, R>> tasks,
      Consumer<R> results) {
    forEach(name, count, tasks.apply(data.get()), results);
  }

  /** All results of {@link #forEach}, in order. */
  default <R> List<R> run(String name, int count, Task<Integer, R> task) {
    List<R> results = new ArrayList<>(count);
    forEach(name, count, task, results::add);
    return results;
  }

  /** The same, for one part of the work, whose saved chunks are kept apart from all others. */
  default Replicates under(String part) {
    return this;
  }
}
