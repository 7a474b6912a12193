package org.coppice.base;

import java.io.Serializable;
import java.util.function.Predicate;
import java.util.function.Supplier;

/** Checkpoints of a run: save a finished piece of work here, so that a killed run can resume. */
public interface Checkpoints {
  /** Keeps nothing. */
  Checkpoints NONE =
      new Checkpoints() {
        @Override
        public <T extends Serializable> T resume(String name, Supplier<T> work) {
          return work.get();
        }
      };

  /**
   * What an earlier attempt at this same run saved, or else the result of the work, now saved. A
   * name may be used again in one run: its nth use meets the nth use of the earlier attempt. Calls
   * must not nest under a name that is used again, since resumed work makes none of its inner
   * calls.
   */
  <T extends Serializable> T resume(String name, Supplier<T> work);

  /**
   * The same for a result that is large and can be made again. It is saved only if it passes the
   * test, which must refuse one that cannot be serialised, and if there is room.
   */
  default <T> T resumeLarge(String name, Supplier<T> work, Predicate<T> worthSaving) {
    return work.get();
  }
}
