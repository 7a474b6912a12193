package org.coppice.gibbs;

import java.io.Serializable;
import java.util.List;
import java.util.Map;
import org.coppice.base.BadInput;

/** A matrix of interaction radii, with one for every pair of species. */
public sealed interface Radii extends Serializable {
  double of(String species, String other);

  /** One radius for all pairs. */
  record Common(double radius) implements Radii {
    @Override
    public double of(String species, String other) {
      return radius;
    }
  }

  /**
   * A radius for each pair.
   *
   * @param source where they come from, for messages
   */
  record ByPair(Map<List<String>, Double> radii, String source) implements Radii {
    /** The key of a pair, in either order. */
    public static List<String> key(String species, String other) {
      return species.compareTo(other) <= 0 ? List.of(species, other) : List.of(other, species);
    }

    @Override
    public double of(String species, String other) {
      Double radius = radii.get(key(species, other));
      if (radius == null) {
        throw new BadInput(
            source
                + " has no radius for "
                + species
                + " and "
                + other
                + ". Add a line for each pair, and for each species with itself.");
      }
      return radius;
    }
  }
}
