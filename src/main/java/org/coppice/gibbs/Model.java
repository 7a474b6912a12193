package org.coppice.gibbs;

import java.io.Serializable;
import java.util.List;

/**
 * A Gibbs model for one community, without its coefficients. The density is proportional to
 * exp(theta . V), where a pair's V sums the statistics of the trees of both species against the
 * other.
 *
 * @param marked whether distances are divided by the mean mark of the two points
 * @param border rows nearer to the window's edge than this are left out of a fit
 */
public record Model(List<Term> terms, boolean marked, double border) implements Serializable {
  /** The distance that potentials take, between points that are dx and dy apart. */
  public double distance(double dx, double dy, double mark, double otherMark) {
    return scaled(Math.sqrt(dx * dx + dy * dy), mark, otherMark);
  }

  /** The distance that potentials take, given the plain one. */
  public double scaled(double plain, double mark, double otherMark) {
    return marked ? 2 * plain / (mark + otherMark) : plain;
  }

  /** The largest radius that the user gave. Most potentials go on beyond it. */
  public double range() {
    return terms.stream()
        .flatMap(Term::allPotentials)
        .mapToDouble(Potential::range)
        .max()
        .orElse(0);
  }

  /** Whether the terms are Rajala's rings. */
  public boolean hasRings() {
    return terms.stream().anyMatch(term -> term.name().startsWith("ring"));
  }
}
