package org.coppice.cox;

import java.io.Serializable;
import java.util.List;
import java.util.stream.IntStream;
import org.coppice.cox.CompositeLikelihood.Search;
import org.coppice.intensity.CovariateQuadrature;
import org.coppice.intensity.IntensityFit;
import org.coppice.shotnoise.Clustering;
import org.coppice.shotnoise.DispersalKernel;
import org.coppice.shotnoise.ShotNoise;
import org.coppice.space.Community;
import org.coppice.space.tile.Forest;

/**
 * Fits the model to forests that share plots and covariates: a census, and then its bootstrap
 * patterns.
 */
public final class CoxFitter implements Serializable {
  /** A species with fewer trees gets only an intercept. */
  public static final int MIN_TREES = IntensityFit.MIN_TREES;

  private static final long serialVersionUID = 1L;

  private static final double TOLERANCE = 1e-6;

  /** A gain in log likelihood for each parameter: that of a step of 0.0015 standard errors. */
  private static final double NEGLIGIBLE = 1e-6;

  private final CoxOptions options;
  private final List<CovariateQuadrature> plots;
  private final List<double[]> exposures;

  public CoxFitter(Community community, CoxOptions options) {
    this.options = options;
    plots = community.plots().stream().map(CovariateQuadrature::of).toList();
    exposures =
        community.plots().stream().map(plot -> options.bins().exposure(plot.window())).toList();
  }

  private CoxFitter(CoxFitter earlier, CoxOptions options) {
    this.options = options;
    plots = earlier.plots;
    exposures = earlier.exposures;
  }

  /** A fitter that keeps the kernels and the penalty that this fit chose. */
  CoxFitter like(CoxFit fit) {
    List<List<DispersalKernel>> kernels =
        fit.model().species().stream().map(species -> List.of(species.kernel())).toList();
    return new CoxFitter(
        this,
        new CoxOptions(
            options.bins(), kernels, options.method(), options.symmetric(), fit.path().lambda()));
  }

  /** The two steps of section 4. The trees are visited once for each. */
  public CoxFit fit(Forest forest) {
    IntensityFit intensities = IntensityFit.of(forest, plots);
    ObservedPairs pairs = pairs(forest, intensities);
    List<List<SingleFit>> singles =
        IntStream.range(0, pairs.size())
            .mapToObj(
                i ->
                    options.kernels().get(i).stream()
                        .map(kernel -> SingleFit.of(pairs, i, kernel))
                        .toList())
            .toList();
    List<Clustering> alone = singles.stream().map(fits -> CoxFit.best(fits).clustering()).toList();
    ShotNoise independent = ShotNoise.independent(alone);
    List<DirectedEffect> effects = DirectedEffect.all(pairs, alone, options.symmetric());
    PairWeights weighting = PairWeights.byPrecision(pairs, alone);
    EffectLasso lasso = new EffectLasso(pairs, weighting, effects);
    EffectLassoPath path = EffectLassoPath.walk(lasso, independent, options.lambda());
    List<DirectedEffect> kept = options.penalised() ? lasso.nonzero(path.model()) : effects;
    CoxParameters.checkSize(kept);
    Search search =
        options.method() == CoxOptions.Method.JOINT
            ? jointly(pairs, weighting, path.model(), kept)
            : AlternatingEstimator.solve(pairs, path.model(), kept, TOLERANCE);
    return new CoxFit(forest.community(), pairs, intensities, singles, path, search);
  }

  /**
   * The maximum over the clustering and these effects, which first find their signs while the
   * clustering is held.
   */
  private static Search jointly(
      ObservedPairs pairs, PairWeights weighting, ShotNoise start, List<DirectedEffect> effects) {
    ShotNoise signed =
        new CompositeLikelihood(
                pairs, weighting.between(), new CoxParameters(start, effects, false, pairs.bins()))
            .maximise(0, 1e-3)
            .model();
    return new CompositeLikelihood(
            pairs, weighting.pairs(), new CoxParameters(signed, effects, true, pairs.bins()))
        .maximise(0, NEGLIGIBLE);
  }

  /** The pair sums under the forest's own fitted intensities. */
  ObservedPairs pairs(Forest forest) {
    return pairs(forest, IntensityFit.of(forest, plots));
  }

  private ObservedPairs pairs(Forest forest, IntensityFit intensities) {
    return new ObservedPairs(
        forest.community(),
        options.bins(),
        PairTotals.of(forest, intensities.model(), options.bins()),
        exposures,
        intensities::confined);
  }
}
