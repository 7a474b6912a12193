package org.coppice.gibbs.design;

import java.io.Serializable;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.coppice.base.Streams;
import org.coppice.gibbs.Model;
import org.coppice.space.Points;
import org.coppice.space.tile.Forest;
import org.jspecify.annotations.Nullable;

/**
 * How dummy points are to be drawn.
 *
 * @param factor dummies for each tree of a species
 * @param minimum the fewest for a species of any count
 * @param given points that the user drew, or null
 * @param sharedMinimum whether the plots share the minimum, or else each has all of it
 * @param leaveOneOut whether dummies of several plots stand in for {@link LeftOutTrees}
 */
public record DummySpec(
    DummySpec.Kind kind,
    double factor,
    int minimum,
    DummySpec.@Nullable Given given,
    boolean sharedMinimum,
    boolean leaveOneOut)
    implements Serializable {
  /**
   * The least of a shared minimum that a plot gets. With an intercept for only a few rows, a
   * logistic regression overstates its slopes by about one part in their number.
   */
  private static final int FEWEST_IN_PLOT = 20;

  /** Dummies that are drawn in each plot as if it were the only one. */
  public DummySpec(Kind kind, double factor, int minimum, @Nullable Given given) {
    this(kind, factor, minimum, given, false, false);
  }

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
        IntStream.range(0, forest.community().speciesCount())
            .mapToLong(forest.community()::trees)
            .toArray(),
        model.marked() ? MarkSample.of(forest) : new double[0][],
        leaveOneOut ? LeftOutTrees.of(forest) : LeftOutTrees.NONE,
        streams.with("dummies"));
  }

  /** How many a species should have inside a window, given its trees there and in all plots. */
  public double wanted(int trees, long inAllPlots) {
    if (trees == 0) {
      return 0;
    }
    double share = sharedMinimum ? trees / (double) inAllPlots : 1;
    double least = Math.max(Math.min(minimum, FEWEST_IN_PLOT), share * minimum);
    return Math.ceil(Math.max(least, factor * trees));
  }
}
