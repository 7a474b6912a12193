package org.coppice.simulation;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.apache.commons.rng.UniformRandomProvider;
import org.coppice.base.BadInput;
import org.coppice.base.Numbers;
import org.coppice.base.Progress;
import org.coppice.base.Streams;
import org.coppice.gibbs.Radii;
import org.coppice.space.Box;
import org.coppice.space.Community;
import org.coppice.space.InscribedRectangle;
import org.coppice.space.Plot;
import org.coppice.space.Points;
import org.coppice.space.Window;
import org.coppice.space.tile.MemoryForest;

/**
 * The toroidal shift (Lotwick and Silverman 1982) of each species of a real census, for a forest in
 * which no two species interact and each keeps its own clustering. Every species is shifted and
 * flipped by itself in every plot.
 *
 * <p>A polygon is cut to the largest rectangle inside it. On the torus of its bounding box, each
 * species would carry the polygon's notches along as gaps that no real forest has.
 */
public final class ShiftedCensus implements PointProcess {
  private static final long serialVersionUID = 1L;

  private final MemoryForest census;

  public ShiftedCensus(MemoryForest whole, Progress progress) {
    Community community = whole.community();
    List<Plot> plots = new ArrayList<>();
    List<Points> trees = new ArrayList<>();
    for (Plot plot : community.plots()) {
      Box box = InscribedRectangle.of(plot.window());
      if (box.equals(Box.EMPTY)) {
        throw new BadInput(
            "The window "
                + plot.window().inWords()
                + " is too thin to hold a rectangle in which to shift the species. Give a"
                + " rectangle as prepare.crop, or set study.pattern = shuffled.");
      }
      Points all = whole.trees(plots.size());
      Points kept = all.filter(i -> box.contains(all.x()[i], all.y()[i]));
      trees.add(kept);
      plots.add(
          new Plot(
              plot.name(),
              Window.of(box),
              kept.counts(community.speciesCount()),
              plot.covariates()));
    }
    census = new MemoryForest(community.withPlots(plots), trees);
    if (census.community().area() < community.area()) {
      progress.note(
          "Species are shifted within the largest rectangle inside "
              + (plots.size() == 1
                  ? "the window, " + plots.get(0).window().bounds()
                  : "each window")
              + ", which keeps "
              + Numbers.count(census.community().trees())
              + " of "
              + Numbers.count(community.trees())
              + " trees.");
    }
  }

  @Override
  public Community community() {
    return census.community();
  }

  @Override
  public Sample sample(Streams streams) {
    return Sample.byPlot(community(), streams.with("shifted"), this::shifted);
  }

  /** A tree that lands where a covariate has no value is left out, as it is from a census. */
  private Points shifted(int number, Streams streams) {
    Plot plot = community().plots().get(number);
    Box box = plot.window().bounds();
    Points.Builder moved = new Points.Builder();
    Points[] species = census.trees(number).bySpecies(community().speciesCount());
    for (int s = 0; s < species.length; s++) {
      UniformRandomProvider random = streams.with(community().species().get(s)).generator();
      double[] x = aroundCircle(species[s].x(), box.xmin(), box.xmax(), random);
      double[] y = aroundCircle(species[s].y(), box.ymin(), box.ymax(), random);
      for (int i = 0; i < x.length; i++) {
        if (plot.covers(x[i], y[i])) {
          moved.add(x[i], y[i], s, species[s].mark()[i]);
        }
      }
    }
    return moved.build();
  }

  /** One coordinate, flipped or not, and turned by a uniform amount on the circle of its range. */
  private static double[] aroundCircle(
      double[] values, double from, double to, UniformRandomProvider random) {
    boolean flip = random.nextBoolean();
    double shift = random.nextDouble() * (to - from);
    double[] moved = new double[values.length];
    for (int i = 0; i < values.length; i++) {
      double along = flip ? to - values[i] : values[i] - from;
      moved[i] = Math.min(to, from + (along + shift) % (to - from));
    }
    return moved;
  }

  /** Nothing is known of a species with itself. */
  @Override
  public Truth truth() {
    return new Truth(
        Map.of(),
        Set.of(),
        community().species().stream()
            .map(name -> Radii.ByPair.key(name, name))
            .collect(Collectors.toSet()),
        Map.of());
  }
}
