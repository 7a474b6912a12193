package org.coppice.run;

/**
 * The work of one command. Its constructor takes the {@link Settings} and checks them, so that a
 * wrong setting is refused before Spark starts.
 */
public interface Job {
  void run(Run run);

  /**
   * For --dry-run: an analysis that says what the work will need, and refuses what cannot be done.
   */
  default Analysis plan(Run run) {
    return (forest, group) -> {};
  }
}
