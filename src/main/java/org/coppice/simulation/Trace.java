package org.coppice.simulation;

import java.io.Serializable;
import java.util.List;
import org.coppice.base.Numbers;
import org.coppice.base.Progress;

/**
 * The trace of one Markov chain, for judging whether it converged.
 *
 * @param chain its species: the first, and how many more
 * @param steps the number of proposals at each reading
 * @param logDensities without the normalising constant, or the terms of held species alone
 * @param drift what was still changing at the end, or empty if the chain looked stationary
 */
public record Trace(
    String chain, String plot, long[] steps, int[] counts, double[] logDensities, String drift)
    implements Serializable {
  public boolean stationary() {
    return drift.isEmpty();
  }

  /** The number of proposals in all. */
  public long length() {
    return steps[steps.length - 1];
  }

  /** Warns if any of these chains had not settled. */
  public static void warnOfDrift(List<Trace> traces, Progress progress) {
    List<Trace> drifting = traces.stream().filter(trace -> !trace.stationary()).toList();
    if (!drifting.isEmpty()) {
      Trace first = drifting.get(0);
      progress.warn(
          Numbers.count(drifting.size())
              + (drifting.size() == 1 ? " chain was" : " chains were")
              + " not stationary, so the patterns may still depend on their start. After "
              + Numbers.count(first.length())
              + " steps for "
              + first.chain()
              + ", "
              + first.drift()
              + " had not settled. Give a larger simulate.steps.");
    }
  }
}
