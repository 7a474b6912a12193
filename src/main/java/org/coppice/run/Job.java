package org.coppice.run;

import org.coppice.space.tile.Forest;

/**
 * The work of one command. Its constructor takes the {@link Settings} and checks them, so that a
 * wrong setting is refused before Spark starts.
 */
public interface Job {
  void run(Run run);

  /**
   * For --dry-run: says what the work on one forest will need, and refuses it if it cannot be done.
   */
  default void plan(Forest forest, Run run) {}
}
