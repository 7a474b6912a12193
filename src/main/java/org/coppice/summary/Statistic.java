package org.coppice.summary;

import java.util.List;

/** A summary function of an ordered pair of species. */
public enum Statistic {
  /** Ripley's K: trees of the other species within r of a tree, over their intensity. */
  K,
  /** √(K / π). */
  L,
  /** The pair correlation. */
  PCF,
  /** The share of trees whose nearest tree of the other species is within r. */
  G;

  /** The name in settings and results. */
  public String label() {
    return this == PCF ? "pcf" : name();
  }

  /** Those of the wanted corrections that this function has, or else its usual one. */
  public List<Correction> corrections(List<Correction> wanted, boolean homogeneous) {
    List<Correction> own =
        wanted.stream()
            .distinct()
            .filter(
                correction ->
                    switch (correction) {
                      case TRANSLATION, ISOTROPIC -> this != G;
                      case KM -> this == G && homogeneous;
                      case BORDER, NONE -> true;
                    })
            .toList();
    return own.isEmpty() ? List.of(this == G ? Correction.BORDER : Correction.TRANSLATION) : own;
  }

  /** Besag's transform of a value of K, which steadies its variance. */
  public static double rootOf(double k) {
    return Math.sqrt(k / Math.PI);
  }
}
