package org.coppice.cox;

import java.util.List;
import org.coppice.cox.CompositeLikelihood.Search;
import org.coppice.linalg.MatrixProducts;
import org.coppice.linalg.VectorKernels;
import org.coppice.scoring.FisherScoring;
import org.coppice.shotnoise.ShotNoise;

/**
 * The estimator of section 4.1: a root of s^inter and s^intra, found by fitting in turn the effects
 * to the pairs between species and the clustering to the pairs within them. The two steps maximise
 * different sums, so plain turns can swing or crawl; Aitken's relaxation (Irons and Tuck 1969)
 * scales each change.
 */
final class AlternatingEstimator {
  private static final int MAX_ROUNDS = 100;

  private AlternatingEstimator() {}

  /** The tolerance is on the logarithms of κ and ω. */
  static Search solve(
      ObservedPairs pairs, ShotNoise start, List<DirectedEffect> effects, double tolerance) {

    double[][] between = pairs.ones((i, j) -> !i.equals(j));
    double[][] within = pairs.ones(Integer::equals);
    ShotNoise model = start;
    double[] earlier = new double[0];
    double relaxation = 0.5;
    for (int round = 0; round < MAX_ROUNDS; round++) {
      Search inter =
          new CompositeLikelihood(
                  pairs, between, new CoxParameters(model, effects, false, pairs.bins()))
              .maximise(tolerance / 10, 0);
      CoxParameters clustering = new CoxParameters(inter.model(), List.of(), true, pairs.bins());
      double[] x = clustering.start();
      double[] change = x.clone();
      boolean solved =
          FisherScoring.minimise(
              new CompositeLikelihood(pairs, within, clustering),
              change,
              clustering.limits(),
              tolerance / 10,
              0);
      double moved = FisherScoring.distance(x, change);
      if (moved <= tolerance) {
        return new Search(inter.model(), solved && inter.converged());
      }
      MatrixProducts.add(change, -1, x, 0, x.length);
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
    MatrixProducts.add(difference, -1, earlier, 0, change.length);
    double secant =
        -last * VectorKernels.dot(earlier, difference) / VectorKernels.dot(difference, difference);
    return secant > 0 ? Math.max(0.05, Math.min(2, secant)) : 1;
  }
}
