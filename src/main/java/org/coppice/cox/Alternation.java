package org.coppice.cox;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.coppice.cox.model.Clustering;
import org.coppice.cox.model.ShotNoise;
import org.coppice.regression.Products;

/**
 * A root of both estimating equations of section 4.1, found by solving in turn for ξ and for the
 * clustering. The two maximise different sums, so plain turns can swing or crawl; Aitken's
 * relaxation (Irons and Tuck 1969) scales each change of the clustering.
 */
record Alternation(ShotNoise model, int rounds, boolean converged) {
  private static final int MOST_ROUNDS = 300;

  /** On the logarithms of κ and ω. */
  private static final double TOLERANCE = 1e-6;

  static Alternation solve(
      Pairs pairs,
      List<Clustering> alone,
      Weighting weighting,
      Interactions interactions,
      double lambda) {
    int[] all = IntStream.range(0, pairs.size()).toArray();
    double[] weights = Arrays.stream(all).mapToDouble(i -> weighting.pairs()[i][i]).toArray();
    WithinLikelihood within =
        new WithinLikelihood(pairs, ShotNoise.independent(alone), all, weights);
    Limits limits = within.limits();
    double[] x = within.start();
    double[] earlier = new double[x.length];
    double relaxation = 0.5;
    double tolerance = 1e-3;
    for (int round = 1; ; round++) {
      List<Clustering> species = within.model(x).species();
      Correlations clustering = new Correlations(ShotNoise.independent(species), pairs.bins());
      boolean solved = interactions.solve(clustering, lambda, tolerance);
      ShotNoise model =
          new ShotNoise(species, interactions.likelihood(clustering).xi(interactions.values()));
      double[] change = x.clone();
      solved &=
          Scoring.minimise(
              new WithinLikelihood(pairs, model, all, weights), change, limits, tolerance);
      double moved = Scoring.distance(x, change);
      boolean settled = moved <= TOLERANCE && tolerance <= TOLERANCE;
      if (settled || round == MOST_ROUNDS) {
        return new Alternation(model, round, settled && solved);
      }
      tolerance = Math.max(TOLERANCE / 10, Math.min(tolerance, moved / 100));
      Products.add(change, -1, x, 0, x.length);
      relaxation = round == 1 ? relaxation : relax(relaxation, earlier, change);
      for (int k = 0; k < x.length; k++) {
        x[k] = limits.clamp(k, x[k] + relaxation * change[k]);
      }
      earlier = change;
    }
  }

  private static double relax(double last, double[] earlier, double[] change) {
    double[] difference = change.clone();
    Products.add(difference, -1, earlier, 0, change.length);
    double secant =
        -last * Quadratic.dot(earlier, difference) / Quadratic.dot(difference, difference);
    return secant > 0 ? Math.max(0.05, Math.min(2, secant)) : 1;
  }
}
