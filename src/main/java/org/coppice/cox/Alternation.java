package org.coppice.cox;

import java.util.List;
import org.coppice.cox.CompositeLikelihood.Search;
import org.coppice.cox.model.ShotNoise;
import org.coppice.regression.Kernels;
import org.coppice.regression.Products;

/**
 * The estimator of section 4.1: a root of s^inter and s^intra, found by fitting in turn the effects
 * to the pairs between species and the clustering to the pairs within them. The two steps maximise
 * different sums, so plain turns can swing or crawl; Aitken's relaxation (Irons and Tuck 1969)
 * scales each change.
 */
final class Alternation {
  private static final int MOST_ROUNDS = 100;

  private Alternation() {}

  /** The tolerance is on the logarithms of κ and ω. */
  static Search solve(Pairs pairs, ShotNoise start, List<Effect> effects, double tolerance) {

    double[][] between = pairs.ones((i, j) -> !i.equals(j));
    double[][] within = pairs.ones(Integer::equals);
    ShotNoise model = start;
    double[] earlier = new double[0];
    double relaxation = 0.5;
    for (int round = 0; round < MOST_ROUNDS; round++) {
      Search inter =
          new CompositeLikelihood(pairs, between, new Unknowns(model, effects, false, pairs.bins()))
              .maximise(tolerance / 10, 0);
      Unknowns clustering = new Unknowns(inter.model(), List.of(), true, pairs.bins());
      double[] x = clustering.start();
      double[] change = x.clone();
      boolean solved =
          Scoring.minimise(
              new CompositeLikelihood(pairs, within, clustering),
              change,
              clustering.limits(),
              tolerance / 10,
              0);
      double moved = Scoring.distance(x, change);
      if (moved <= tolerance) {
        return new Search(inter.model(), solved && inter.converged());
      }
      Products.add(change, -1, x, 0, x.length);
      relaxation =
          Math.min(1 / moved, round == 0 ? relaxation : relax(relaxation, earlier, change));
      for (int k = 0; k < x.length; k++) {
        x[k] = clustering.limits().clamp(k, x[k] + relaxation * change[k]);
      }
      model = clustering.model(x);
      earlier = change;
    }
    return new Search(model, false);
  }

  private static double relax(double last, double[] earlier, double[] change) {
    double[] difference = change.clone();
    Products.add(difference, -1, earlier, 0, change.length);
    double secant = -last * Kernels.dot(earlier, difference) / Kernels.dot(difference, difference);
    return secant > 0 ? Math.max(0.05, Math.min(2, secant)) : 1;
  }
}
