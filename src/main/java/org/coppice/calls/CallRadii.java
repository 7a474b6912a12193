package org.coppice.calls;

import java.io.Serializable;
import java.util.Arrays;
import java.util.Comparator;
import java.util.stream.IntStream;
import org.coppice.base.BadInput;
import org.coppice.base.Numbers;
import org.coppice.base.Progress;
import org.coppice.gibbs.Model;
import org.coppice.gibbs.Term;
import org.coppice.space.Community;
import org.coppice.space.tile.MemoryForest;

/**
 * The distances at which one forest is tested.
 *
 * @param radii ascending; empty if the model has no terms
 * @param saturations for each radius and neighbour species, that of the model's nearest term
 * @param trend the outer radius of the surroundings that a count is compared with, or 0
 * @param widest the largest radius that the plots allow
 */
record CallRadii(double[] radii, int[][] saturations, double trend, double widest)
    implements Serializable {
  /** A wider disc leaves too few separate neighbourhoods in a plot to tell the variance from. */
  private static final double SHARE_OF_PLOT = 0.25;

  static CallRadii of(MemoryForest forest, Model model, CallOptions options, Progress progress) {
    Community community = forest.community();
    double unit = model.marked() ? meanMark(forest) : 1;
    double[] ranges = ranges(model, unit);
    double[] wanted = wanted(model, unit, options);
    double widest =
        SHARE_OF_PLOT
            * Math.sqrt(
                community.plots().stream()
                    .mapToDouble(plot -> plot.window().area())
                    .max()
                    .orElse(0));
    double[] radii = Arrays.stream(wanted).map(r -> Math.min(r, widest)).distinct().toArray();
    if (radii.length > 0 && wanted[wanted.length - 1] > widest) {
      progress.note(
          "The calls count neighbours no further than "
              + Numbers.brief(widest)
              + ", a quarter of the plot's side.");
    }
    int[][] saturations =
        Arrays.stream(radii)
            .mapToObj(r -> saturations(model, ranges, r, community))
            .toArray(int[][]::new);
    double largest = radii.length == 0 ? 0 : radii[radii.length - 1];
    double trend =
        options.trend() == CallOptions.AUTOMATIC
            ? 2 * largest
            : Math.min(options.trend(), 2 * widest);
    if (trend < options.trend()) {
      progress.note(
          "The trend reaches no further than "
              + Numbers.brief(trend)
              + ", half of the plot's side.");
    }
    if (trend > 0 && trend < 1.5 * largest) {
      throw new BadInput(
          "inference.trend is "
              + Numbers.brief(trend)
              + ", but the calls count neighbours within "
              + Numbers.brief(largest)
              + ". A trend must be smoother than the interactions: make it at least "
              + Numbers.brief(1.5 * largest)
              + ", or give smaller inference.radii.");
    }
    return new CallRadii(radii, saturations, trend, widest);
  }

  /** The radii that were asked for, ascending, with the model's in this unit of length. */
  static double[] wanted(Model model, double unit, CallOptions options) {
    return Arrays.stream(options.radii().length > 0 ? options.radii() : ranges(model, unit))
        .filter(r -> r > 0)
        .sorted()
        .distinct()
        .toArray();
  }

  private static double[] ranges(Model model, double unit) {
    return model.terms().stream().mapToDouble(term -> unit * typicalRange(term)).toArray();
  }

  double largest() {
    return radii[radii.length - 1];
  }

  /** The median over the pairs, which share a lattice and so share their radii. */
  private static double typicalRange(Term term) {
    double[] ranges =
        term.allPotentials()
            .mapToDouble(p -> Math.min(p.range(), Math.nextUp(p.far())))
            .sorted()
            .toArray();
    return ranges[ranges.length / 2];
  }

  private static double meanMark(MemoryForest forest) {
    return IntStream.range(0, forest.community().plots().size())
        .mapToObj(plot -> forest.trees(plot).mark())
        .flatMapToDouble(Arrays::stream)
        .average()
        .orElse(1);
  }

  private static int[] saturations(
      Model model, double[] ranges, double radius, Community community) {
    int[] most = new int[community.speciesCount()];
    Arrays.fill(most, 1);
    IntStream.range(0, ranges.length)
        .boxed()
        .min(Comparator.comparingDouble(t -> Math.abs(ranges[t] - radius)))
        .ifPresent(
            term -> {
              for (int[] ofPlot : model.terms().get(term).saturations()) {
                Arrays.setAll(most, s -> Math.max(most[s], ofPlot[s]));
              }
            });
    return most;
  }
}
