package org.coppice.simulation.gibbs;

/**
 * A cache of some of a model's interaction terms, which a sampler keeps up to date as trees come
 * and go.
 */
interface TermCache {
  /** The number of a tree that is not in the stand. */
  int NEWCOMER = -1;

  /**
   * These interactions' part of the log conditional intensity at a point.
   *
   * @param id the tree that is there, which is left out of the pattern, or {@link #NEWCOMER}
   */
  double at(int id, int species, double x, double y, double mark);

  /** The newcomer that was last asked about has joined the stand under this number. */
  void joined(int id);

  /** The tree that was last asked about leaves the stand. */
  void leaves(int id);

  /** These interactions' part of the log density when this object was made. */
  double initial();

  /** The trees that its own searches have looked at, if their cost cannot be foreseen. */
  default long looks() {
    return 0;
  }
}
