package org.coppice.io;

import java.util.Comparator;

/**
 * One row of a census on its way to being a tree or a reject. Text that is missing is empty, and a
 * number NaN.
 */
final class Stem {
  /** An order that depends on nothing but the values: the largest first. */
  static final Comparator<Stem> LARGEST_FIRST =
      Comparator.<Stem>comparingDouble(stem -> stem.diameter > 0 ? -stem.diameter : 0)
          .thenComparingDouble(stem -> stem.mark > 0 ? -stem.mark : 0)
          .thenComparing(stem -> stem.species)
          .thenComparingDouble(stem -> stem.x)
          .thenComparingDouble(stem -> stem.y)
          .thenComparing(stem -> stem.type)
          .thenComparing(stem -> stem.id)
          .thenComparingDouble(stem -> stem.diameter)
          .thenComparingDouble(stem -> stem.mark)
          .thenComparingDouble(stem -> stem.least);

  static final Comparator<Stem> AS_READ =
      Comparator.<Stem, String>comparing(stem -> stem.file).thenComparingLong(stem -> stem.line);

  String file = "";
  long line;
  String group = "";
  String plot = "";
  String census = "";
  String tree = "";
  String id = "";
  String species = "";

  /** Its value of {@code prepare.type}. */
  String type = "";

  double x;
  double y;
  double diameter;
  double mark;

  /** The least diameter that it must have. */
  double least;

  Reason reason = Reason.KEPT;

  /**
   * The value that got it rejected, or a remark on a kept row that the next {@link Tally} counts.
   */
  String detail = "";

  boolean isKept() {
    return reason == Reason.KEPT;
  }

  Stand stand() {
    return new Stand(group, plot, census);
  }

  /** Rejects it, unless an earlier reason has. */
  void reject(Reason why, String value) {
    if (isKept()) {
      reason = why;
      detail = value;
    }
  }

  void reject(Reason why) {
    reject(why, "");
  }
}
