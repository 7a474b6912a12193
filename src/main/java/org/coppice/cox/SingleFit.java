package org.coppice.cox;

import java.io.Serializable;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.coppice.shotnoise.Clustering;
import org.coppice.shotnoise.DispersalKernel;
import org.coppice.shotnoise.ShotNoise;

/**
 * The fit of one species alone, as a shot-noise process with g = 1 + R. It starts the joint fit, is
 * the null model of independent species, and decides the choice of a kernel.
 *
 * @param clustering none if the evidence for it is weak
 * @param likelihood equation 13 per unit of exposure; greater is better
 */
public record SingleFit(Clustering clustering, double likelihood) implements Serializable {
  /**
   * The deviance from g = 1 that counts as evidence, on the scale of a χ² for unclustered trees.
   */
  private static final double EVIDENCE = 9;

  private static final int STARTS = 16;

  static SingleFit of(ObservedPairs all, int species, DispersalKernel kernel) {
    if (!all.enough(species, species)) {
      return new SingleFit(Clustering.none(kernel), Double.NaN);
    }
    ObservedPairs own = all.only(species);
    CompositeLikelihood likelihood =
        IntStream.range(0, STARTS)
            .mapToObj(
                k ->
                    start(
                        own,
                        kernel,
                        own.bins().range() * Math.pow(CoxParameters.NARROWEST, k / (STARTS - 1.0))))
            .min(Comparator.comparingDouble(tried -> tried.value(tried.unknowns().start())))
            .orElseThrow();
    Clustering best = likelihood.maximise(1e-8, 0).model().species().get(0);
    double gain =
        -own.misfit(
            0, 0, new PairCorrelations(ShotNoise.independent(List.of(best)), own.bins()).of(0, 0));
    // Each pair of trees is in the sum twice, so the gain is a deviance.
    boolean evident =
        gain >= EVIDENCE * own.noise(0) * own.noise(0)
            && best.covariance(0) > CoxParameters.WEAKEST * (1 + 1e-9);
    return new SingleFit(
        evident ? best : Clustering.none(kernel),
        gain / Arrays.stream(own.exposure(0, 0)).sum() - 1);
  }

  /**
   * The search from the clustering of this bandwidth that is nearest to the pairs by least squares.
   */
  private static CompositeLikelihood start(
      ObservedPairs own, DispersalKernel kernel, double omega) {
    double[] shape = PairCorrelations.overlap(new Clustering(kernel, 1, omega), own.bins());
    double excess = 0;
    double scale = 0;
    for (int b = 0; b < shape.length; b++) {
      excess += (own.observed(0, 0)[b] - own.exposure(0, 0)[b]) * shape[b];
      scale += own.exposure(0, 0)[b] * shape[b] * shape[b];
    }
    Clustering nearest =
        Clustering.withCover(kernel, 1 / Math.max(excess / scale, CoxParameters.WEAKEST), omega);
    return new CompositeLikelihood(
        own,
        new double[][] {{1}},
        new CoxParameters(ShotNoise.independent(List.of(nearest)), List.of(), true, own.bins()));
  }
}
