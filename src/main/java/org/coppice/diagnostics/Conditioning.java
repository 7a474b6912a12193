package org.coppice.diagnostics;

/** The trees on which a species' intensity is conditioned. */
public enum Conditioning {
  /** All trees but the one in question: the Papangelou conditional intensity. */
  ALL,
  /** The trees of the other species alone (Flint et al. 2022, section 6). */
  OTHERS
}
