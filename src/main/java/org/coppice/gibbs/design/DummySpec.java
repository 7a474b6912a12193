package org.coppice.gibbs.design;

import java.io.Serializable;
import java.util.List;
import java.util.Map;
import org.coppice.base.Streams;
import org.coppice.gibbs.Model;
import org.coppice.space.Points;
import org.coppice.space.tile.Forest;
import org.jspecify.annotations.Nullable;

/**
 * How dummy points are to be drawn.
 *
 * @param factor dummies for each tree of a species
 * @param minimum the fewest for a species that is in a plot
 * @param given points that the user drew, or null
 */
public record DummySpec(
    DummySpec.Kind kind, double factor, int minimum, DummySpec.@Nullable Given given)
    implements Serializable {
  /** The dummy processes of Baddeley, Coeurjolly, Rubak and Waagepetersen (2014). */
  public enum Kind {
    /** One point in each cell of a grid. */
    STRATIFIED,
    /** A fixed number of independent points. */
    BINOMIAL,
    POISSON
  }

  /**
   * Dummies from a file.
   *
   * @param species the names that the points' species index
   * @param byPlot the points of each plot, by its name
   */
  public record Given(String source, List<String> species, Map<String, Points> byPlot)
      implements Serializable {}

  /** The dummies for this forest. */
  public Dummies on(Forest forest, Model model, Streams streams) {
    if (given != null) {
      return GivenDummies.of(kind, given, forest.community());
    }
    return new DrawnDummies(
        this,
        forest.community(),
        model.marked() ? MarkSample.of(forest) : new double[0][],
        streams.with("dummies"));
  }

  /** How many a species with so many trees should have inside the window. */
  public double wanted(int trees) {
    return trees == 0 ? 0 : Math.max(minimum, Math.ceil(factor * trees));
  }
}
