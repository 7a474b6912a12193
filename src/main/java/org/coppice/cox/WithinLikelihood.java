package org.coppice.cox;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.coppice.cox.Quadratic.Slope;
import org.coppice.cox.model.Clustering;
import org.coppice.cox.model.ShotNoise;

/**
 * Minus the sum of equation 13 over pairs within species, given ξ: its gradient is s^intra of
 * section 4.1. The parameters are the log cover and log ω of each clustered species.
 */
final class WithinLikelihood implements Objective {
  /** The limits of R(0), the variance of a shot-noise field. */
  static final double WEAKEST = 0.05;

  private static final double STRONGEST = 1e5;

  /** The least ω as a share of the range. The greatest is the range. */
  static final double NARROWEST = 1 / 200.0;

  private final Pairs pairs;
  private final ShotNoise given;
  private final int[] species;
  private final double[] weights;

  /** Where each species' parameters begin, or −1 if it has none. */
  private final int[] first;

  private final int size;

  /**
   * The kth species of {@code given} is {@code species[k]} of the pairs, and has {@code
   * weights[k]}.
   */
  WithinLikelihood(Pairs pairs, ShotNoise given, int[] species, double[] weights) {
    this.pairs = pairs;
    this.given = given;
    this.species = species;
    this.weights = weights;
    first = new int[species.length];
    int next = 0;
    for (int k = 0; k < first.length; k++) {
      first[k] = given.species().get(k).clustered() ? next : -1;
      next += first[k] < 0 ? 0 : 2;
    }
    size = next;
  }

  /** Whether κ is on one of its limits. */
  static boolean kappaAtBound(Clustering fitted) {
    return outside(fitted.covariance(0), WEAKEST, STRONGEST);
  }

  /** Whether ω is on one of its limits. */
  static boolean omegaAtBound(Clustering fitted, Bins bins) {
    return outside(fitted.omega() / bins.range(), NARROWEST, 1);
  }

  private static boolean outside(double value, double least, double most) {
    return value < least * (1 + 1e-4) || value > most * (1 - 1e-4);
  }

  /** The parameters of the given model, within their limits. */
  double[] start() {
    double[] x = new double[size];
    for (int k = 0; k < first.length; k++) {
      if (first[k] >= 0) {
        x[first[k]] = Math.log(given.species().get(k).cover());
        x[first[k] + 1] = Math.log(given.species().get(k).omega());
      }
    }
    Limits limits = limits();
    Arrays.setAll(x, k -> limits.clamp(k, x[k]));
    return x;
  }

  Limits limits() {
    Limits limits =
        Limits.of(size, Math.log(NARROWEST * pairs.bins().range()), Math.log(pairs.bins().range()));
    for (int k = 0; k < first.length; k++) {
      if (first[k] >= 0) {
        double peak = given.species().get(k).kernel().overlapPeak();
        limits.lower()[first[k]] = Math.log(peak / STRONGEST);
        limits.upper()[first[k]] = Math.log(peak / WEAKEST);
      }
    }
    return limits;
  }

  ShotNoise model(double[] x) {
    List<Clustering> all = new ArrayList<>(given.species());
    for (int k = 0; k < first.length; k++) {
      if (first[k] >= 0) {
        all.set(
            k,
            Clustering.withCover(
                all.get(k).kernel(), Math.exp(x[first[k]]), Math.exp(x[first[k] + 1])));
      }
    }
    return new ShotNoise(List.copyOf(all), given.xi());
  }

  @Override
  public double value(double[] x) {
    Correlations g = new Correlations(model(x), pairs.bins());
    double sum = 0;
    for (int k = 0; k < species.length; k++) {
      sum += weights[k] * pairs.misfit(species[k], species[k], g.of(k, k));
    }
    return sum;
  }

  @Override
  public Quadratic expand(double[] x) {
    ShotNoise model = model(x);
    Correlations g = new Correlations(model, pairs.bins());
    double[][] widening = model.species().stream().map(this::widening).toArray(double[][]::new);
    Quadratic sums = Quadratic.zero(size);
    for (int k = 0; k < species.length; k++) {
      List<Slope> slopes = new ArrayList<>();
      if (first[k] >= 0) {
        slopes.add(new Slope(first[k], -1, share(g.overlap(k), g, k)));
        slopes.add(new Slope(first[k] + 1, 1, share(widening[k], g, k)));
      }
      for (int l : g.sources(k)) {
        double scale = model.xi()[l][k] * model.xi()[l][k] * g.cover(l);
        slopes.add(new Slope(first[l], scale, g.overlap(l)));
        slopes.add(new Slope(first[l] + 1, scale, widening[l]));
      }
      pairs.expand(sums, species[k], species[k], weights[k], g.of(k, k), slopes);
    }
    return sums;
  }

  /** The derivative of the overlap by log ω. */
  private double[] widening(Clustering one) {
    double[] values = new double[pairs.bins().nodes()];
    Arrays.setAll(
        values,
        b ->
            -one.kernel().overlapPeak()
                * one.kernel().overlapSlope(pairs.bins().distance(b) / one.omega()));
    return values;
  }

  /** A change in a species' overlap, as a change in log(1 + R). */
  private static double[] share(double[] change, Correlations g, int k) {
    double[] values = new double[change.length];
    Arrays.setAll(values, b -> change[b] / (g.cover(k) + g.overlap(k)[b]));
    return values;
  }
}
