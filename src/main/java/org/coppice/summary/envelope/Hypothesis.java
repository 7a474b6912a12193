package org.coppice.summary.envelope;

/** A null hypothesis for a pair of species. Counts stay as observed under each. */
public enum Hypothesis {
  /** The first species stays, and the other is inhomogeneous Poisson with its kernel intensity. */
  IPP,
  /** The first species stays, and the other is uniform. */
  CSR,
  /**
   * The first species stays, and the other is shifted as a whole around a torus (Lotwick and
   * Silverman 1982).
   */
  SHIFT,
  /** All trees stay, and the species names are dealt out among them at random. */
  LABELS,
  /**
   * Both species are uniform. The count of close pairs is compared with a normal law, without
   * simulation.
   */
  ANALYTIC
}
