package org.coppice.simulation.gibbs;

import org.coppice.base.Numbers;
import org.coppice.base.RunFailed;

/** A memory check for a Markov chain, made before its arrays are allocated. */
final class ChainMemory {
  private ChainMemory() {}

  /**
   * The length of an array with so many values for each tree, of which there will be so many
   * copies.
   */
  static int size(int trees, int perTree, int copies) {
    double length = (double) trees * perTree;
    if (length > Integer.MAX_VALUE - 8
        || length * copies * Integer.BYTES > Runtime.getRuntime().maxMemory()) {
      throw new RunFailed(
          "A chain with room for "
              + Numbers.count(trees)
              + " trees needs "
              + Numbers.brief(length * copies)
              + " values on their neighbours, which do not fit in one task. Give the executors more memory, or use fewer species or a lower saturation.");
    }
    return (int) length;
  }
}
