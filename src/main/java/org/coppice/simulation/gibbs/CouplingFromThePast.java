package org.coppice.simulation.gibbs;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.DoubleSupplier;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.distribution.ContinuousSampler;
import org.apache.commons.rng.sampling.distribution.ZigguratSampler;
import org.coppice.base.Interruption;
import org.coppice.simulation.PoissonDraws;
import org.coppice.simulation.Trend;
import org.coppice.space.Points;

/**
 * An exact sample by dominated coupling from the past (Kendall and Møller 2000). A Poisson
 * birth-death process above the model is drawn backwards from time 0. From ever earlier times, an
 * upper and a lower pattern follow it forwards, until they agree at 0.
 */
final class CouplingFromThePast {
  private static final double MAX_POINTS = 5_000_000;

  /**
   * A point of the dominating process.
   *
   * @param threshold the least that interactions must add to its log intensity for it to be born
   */
  private record Life(double birth, double death, double threshold) {}

  private final PlotModel model;
  private final UniformRandomProvider random;
  private final ContinuousSampler exponential;
  private final double[] rates;
  private final List<Life> lives = new ArrayList<>();
  private Points points;
  private long budget;

  /** A sampler that gives up after looking at so many neighbours. */
  CouplingFromThePast(PlotModel model, long budget, UniformRandomProvider random) {
    this.model = model;
    this.budget = budget;
    this.random = random;
    exponential = ZigguratSampler.Exponential.of(random);
    rates = new double[model.speciesCount()];
    for (int a : model.drawn()) {
      rates[a] = trend(a).total() * Math.exp(StabilityBound.logBound(model, a));
    }
    points = model.held();
    lives.addAll(
        Collections.nCopies(
            points.size(), new Life(Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY, 0)));
  }

  private Trend trend(int species) {
    return model.intensities().trend(model.index(), species);
  }

  /** The trees of the drawn species, or nothing if the budget ran out. */
  Optional<Points> draw() {
    double total = Arrays.stream(rates).sum();
    double reached = 0;
    // The first points of the upper pattern take about log(total) to die.
    for (double span = Math.log(total + 1) + 3;
        total * (span + 1) <= Math.min(MAX_POINTS, (double) budget);
        span *= 2) {
      Interruption.check();
      if (reached == 0) {
        extend(1, () -> 0);
      }
      double from = reached;
      double length = span - reached;
      extend(length, () -> -from - length * (1 - random.nextDouble()));
      reached = span;
      Optional<Points> agreed = forwards(-span);
      if (agreed.isPresent()) {
        return agreed;
      }
    }
    return Optional.empty();
  }

  /**
   * Adds the points that die in a stretch of time. Those alive at time 0 are as many as die in one
   * unit.
   */
  private void extend(double length, DoubleSupplier deaths) {
    List<Points> parts = new ArrayList<>(List.of(points));
    for (int a : model.drawn()) {
      Points more = trend(a).binomial(PoissonDraws.count(rates[a] * length, random), a, random);
      double top = StabilityBound.logBound(model, a);
      for (int i = 0; i < more.size(); i++) {
        more.mark()[i] = model.mark(a, random);
        double death = deaths.getAsDouble();
        lives.add(new Life(death - exponential.sample(), death, top - exponential.sample()));
      }
      parts.add(more);
    }
    points = Points.concat(parts);
  }

  private Optional<Points> forwards(double start) {
    int[] held = model.held().counts(model.speciesCount());
    BoundingPatterns between = new BoundingPatterns(model, points, a -> held[a] + (int) rates[a]);
    boolean[] inUpper = new boolean[points.size()];
    boolean[] inLower = new boolean[points.size()];
    for (int i = 0; i < points.size(); i++) {
      inUpper[i] = lives.get(i).birth() <= start;
      inLower[i] = i < model.held().size();
      if (inUpper[i]) {
        between.add(i, false);
      }
      if (inLower[i]) {
        between.add(i, true);
      }
    }
    int[] deaths = inOrder(Life::death, start);
    int[] births = inOrder(Life::birth, start);
    int next = 0;
    for (int k = 0; k <= births.length && between.work() < budget; k++) {
      double now = k < births.length ? lives.get(births[k]).birth() : 0;
      for (; next < deaths.length && lives.get(deaths[next]).death() < now; next++) {
        int i = deaths[next];
        if (inUpper[i]) {
          between.remove(i, false);
        }
        if (inLower[i]) {
          between.remove(i, true);
        }
        inUpper[i] = false;
        inLower[i] = false;
      }
      if (k < births.length) {
        int i = births[k];
        inUpper[i] = lives.get(i).threshold() <= between.bound(i, true);
        inLower[i] = inUpper[i] && lives.get(i).threshold() <= between.bound(i, false);
        if (inUpper[i]) {
          between.add(i, false);
        }
        if (inLower[i]) {
          between.add(i, true);
        }
      }
    }
    budget -= between.work();
    return budget > 0 && Arrays.equals(inUpper, inLower)
        ? Optional.of(points.filter(i -> inLower[i] && i >= model.held().size()))
        : Optional.empty();
  }

  /** The points with such an event between the start and 0, by its time. */
  private int[] inOrder(ToDoubleFunction<Life> event, double start) {
    double[] times = lives.stream().mapToDouble(event).toArray();
    return IntStream.range(0, times.length)
        .filter(i -> times[i] >= start && times[i] < 0)
        .boxed()
        .sorted(Comparator.comparingDouble(i -> times[i]))
        .mapToInt(i -> i)
        .toArray();
  }
}
