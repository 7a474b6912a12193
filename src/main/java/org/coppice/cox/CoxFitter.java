package org.coppice.cox;

import java.io.Serializable;
import java.util.List;
import java.util.stream.IntStream;
import org.coppice.cox.model.Clustering;
import org.coppice.cox.model.Kernel;
import org.coppice.cox.model.ShotNoise;
import org.coppice.space.Community;
import org.coppice.space.Forest;

/**
 * Fits the model to forests that share plots and covariates: a census, and then its bootstrap
 * patterns.
 */
public final class CoxFitter implements Serializable {
  /** A species with fewer trees gets only an intercept. */
  public static final int FEWEST_TREES = 10;

  private static final long serialVersionUID = 1L;

  private final CoxOptions options;
  private final List<Quadrature> plots;
  private final List<double[]> exposures;

  public CoxFitter(Community community, CoxOptions options) {
    this.options = options;
    plots = community.plots().stream().map(Quadrature::of).toList();
    exposures = plots.stream().map(plot -> options.bins().exposure(plot.region())).toList();
  }

  private CoxFitter(CoxFitter earlier, CoxOptions options) {
    this.options = options;
    plots = earlier.plots;
    exposures = earlier.exposures;
  }

  /** A fitter that keeps the kernels and the penalty that this fit chose. */
  CoxFitter like(CoxFit fit) {
    List<List<Kernel>> kernels =
        fit.model().species().stream().map(species -> List.of(species.kernel())).toList();
    return new CoxFitter(
        this, new CoxOptions(options.bins(), kernels, options.symmetric(), fit.path().lambda()));
  }

  /** The two steps of section 4. The trees are visited once for each. */
  public CoxFit fit(Forest forest) {
    IntensityFit intensities = IntensityFit.of(forest, plots);
    Pairs pairs = pairs(forest, intensities);
    List<List<SingleFit>> singles =
        IntStream.range(0, pairs.size())
            .mapToObj(
                i ->
                    options.kernels().get(i).stream()
                        .map(kernel -> SingleFit.of(pairs, i, kernel))
                        .toList())
            .toList();
    List<Clustering> alone = singles.stream().map(fits -> CoxFit.best(fits).clustering()).toList();
    Weighting weighting =
        options.penalised() ? Weighting.byPrecision(pairs, alone) : Weighting.equal(pairs);
    Interactions interactions = new Interactions(pairs, alone, weighting, options.symmetric());
    LassoPath path =
        options.penalised()
            ? LassoPath.walk(
                interactions,
                new Correlations(ShotNoise.independent(alone), pairs.bins()),
                pairs.trees(),
                options.lambda())
            : LassoPath.NONE;
    return new CoxFit(
        forest.community(),
        pairs,
        intensities,
        singles,
        path,
        Alternation.solve(pairs, alone, weighting, interactions, path.lambda()));
  }

  /** The pair sums under the forest's own fitted intensities. */
  Pairs pairs(Forest forest) {
    return pairs(forest, IntensityFit.of(forest, plots));
  }

  private Pairs pairs(Forest forest, IntensityFit intensities) {
    return new Pairs(
        forest.community(),
        options.bins(),
        PairTotals.of(forest, intensities.model(), options.bins()),
        exposures,
        plots.stream().mapToDouble(plot -> plot.region().area()).toArray());
  }
}
