package org.coppice.summary.envelope;

import java.io.Serializable;

/**
 * A block of pairs: some fixed species with one simulated species. Their curves depend on no other
 * simulated species, so a task can finish their tests and send back the results alone.
 *
 * @param first the first fixed species
 * @param end one more than the last
 */
record PairBlock(int first, int end, int other) implements Serializable {
  int rows() {
    return end - first;
  }

  boolean holds(int species) {
    return species >= first && species < end;
  }
}
