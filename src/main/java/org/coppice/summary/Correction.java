package org.coppice.summary;

/** An edge correction, which makes up for the neighbours that lie outside the window. */
public enum Correction {
  /**
   * Weights a pair by the window's area over its overlap with a copy shifted from one tree to the
   * other (Ohser 1983).
   */
  TRANSLATION,
  /**
   * Weights a pair by 1 over the share of the circle about the first tree and through the second
   * that is in the window (Ripley 1977).
   */
  ISOTROPIC,
  /** Counts only around trees whose whole neighbourhood is in the window. */
  BORDER,
  /**
   * Kaplan-Meier: the distance to the edge censors the distance to the nearest tree (Baddeley and
   * Gill 1997).
   */
  KM,
  NONE
}
