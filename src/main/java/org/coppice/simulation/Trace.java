package org.coppice.simulation;

import java.io.Serializable;

/**
 * The course of one Markov chain.
 *
 * @param group the group of a mixed forest, or empty
 * @param steps the number of proposals at each reading
 * @param logDensities without the normalising constant, or the terms of held species alone
 * @param drift what was still changing at the end, or empty if the chain looked stationary
 */
public record Trace(
    String group, String plot, long[] steps, int[] counts, double[] logDensities, String drift)
    implements Serializable {
  public boolean stationary() {
    return drift.isEmpty();
  }

  /** The number of proposals in all. */
  public long length() {
    return steps[steps.length - 1];
  }
}
