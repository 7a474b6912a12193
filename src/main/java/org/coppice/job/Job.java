package org.coppice.job;

/**
 * The work of one command. Its constructor takes the {@link Settings} and checks them, so that a
 * wrong setting is refused before Spark starts.
 */
public interface Job {
  void run(Run run);
}
