package org.coppice.cox;

import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import org.coppice.cox.model.Clustering;
import org.coppice.cox.model.Kernel;
import org.coppice.cox.model.ShotNoise;

/**
 * One species alone, as a shot-noise process with g = 1 + R: the start of the joint fit, the null
 * model of independent species, and the ground for choosing a kernel.
 *
 * @param likelihood equation 13 per unit of exposure; greater is better
 * @param deviance twice the gain over g = 1, on the scale of a χ² for unclustered trees
 */
public record SingleFit(Clustering best, double likelihood, double deviance)
    implements Serializable {
  /** The deviance that counts as evidence of clustering. */
  private static final double EVIDENCE = 9;

  private static final int STARTS = 16;

  static SingleFit of(Pairs pairs, int species, Kernel kernel) {
    if (!pairs.enough(species, species)) {
      return new SingleFit(Clustering.none(kernel), Double.NaN, 0);
    }
    Clustering start = moments(pairs, species, kernel, pairs.bins().range());
    double least = Double.POSITIVE_INFINITY;
    for (int k = 0; k < STARTS; k++) {
      Clustering tried =
          moments(
              pairs,
              species,
              kernel,
              pairs.bins().range() * Math.pow(WithinLikelihood.NARROWEST, k / (STARTS - 1.0)));
      WithinLikelihood there = alone(pairs, species, tried);
      double value = there.value(there.start());
      if (value < least) {
        least = value;
        start = tried;
      }
    }
    WithinLikelihood likelihood = alone(pairs, species, start);
    double[] x = likelihood.start();
    Scoring.minimise(likelihood, x, likelihood.limits(), 1e-8);
    double gain = -likelihood.value(x);
    // Each pair of trees is in the sum twice.
    return new SingleFit(
        likelihood.model(x).species().get(0),
        gain / Arrays.stream(pairs.exposure(species, species)).sum() - 1,
        gain / (pairs.noise(species) * pairs.noise(species)));
  }

  static WithinLikelihood alone(Pairs pairs, int species, Clustering clustering) {
    return new WithinLikelihood(
        pairs, ShotNoise.independent(List.of(clustering)), new int[] {species}, new double[] {1});
  }

  /** The clustering of this bandwidth that is nearest to the pairs by least squares. */
  private static Clustering moments(Pairs pairs, int species, Kernel kernel, double omega) {
    double[] shape = Correlations.overlap(new Clustering(kernel, 1, omega), pairs.bins());
    double excess = 0;
    double scale = 0;
    for (int b = 0; b < shape.length; b++) {
      double exposure = pairs.exposure(species, species)[b];
      excess += (pairs.observed(species, species)[b] - exposure) * shape[b];
      scale += exposure * shape[b] * shape[b];
    }
    return Clustering.withCover(
        kernel, 1 / Math.max(excess / scale, WithinLikelihood.WEAKEST), omega);
  }

  /**
   * The best clustering, or none if the evidence for it is weak or its variance is at the least.
   */
  public Clustering clustering() {
    return deviance >= EVIDENCE && best.covariance(0) > WithinLikelihood.WEAKEST * (1 + 1e-9)
        ? best
        : Clustering.none(best.kernel());
  }
}
