package org.coppice.intensity;

import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.coppice.base.RunFailed;
import org.coppice.linalg.Cholesky;
import org.coppice.linalg.MatrixProducts;
import org.coppice.scoring.FisherScoring;
import org.coppice.scoring.ParameterBounds;
import org.coppice.space.Community;
import org.coppice.space.Points;
import org.coppice.space.tile.Forest;
import org.coppice.summary.Intensity;

/**
 * The maximum likelihood fit of an inhomogeneous Poisson process with a log-linear intensity, for
 * each species. Use it wherever a trend in the covariates is needed. It is the first step of the
 * Cox fit, whose equation 11 it maximises.
 */
public final class IntensityFit implements Serializable {
  private static final long serialVersionUID = 1L;

  /** What became of one slope. */
  public enum Slope {
    FITTED,
    /** The search ended on the slope's limit. */
    AT_BOUND,
    /** The species has too few trees, and its slope is 0. */
    TOO_FEW,
    /** The covariate is constant, or follows from the others, and its slope is 0. */
    COLLINEAR
  }

  /** A species with fewer trees gets a constant intensity. */
  public static final int MIN_TREES = 10;

  /** A slope may change the log intensity by this much over its covariate's span. */
  private static final double LARGEST_EFFECT = 20;

  /** Sums of 1/ρ fall short by the share of the area that a species lacks. This much may pass. */
  private static final double MAX_LACKED = 0.05;

  private final LogLinearIntensity model;
  private final Slope[][] flags;
  private final boolean[] confined;

  private IntensityFit(LogLinearIntensity model, Slope[][] flags, boolean[] confined) {
    this.model = model;
    this.flags = flags;
    this.confined = confined;
  }

  public static IntensityFit of(Forest forest) {
    return of(forest, forest.community().plots().stream().map(CovariateQuadrature::of).toList());
  }

  /** The fit on quadratures that are already made, one for each plot. */
  public static IntensityFit of(Forest forest, List<CovariateQuadrature> plots) {
    Community community = forest.community();
    double[][] totals = CovariateTotals.of(forest, plots);
    int size = community.covariates().size();
    double[] largest =
        IntStream.range(0, size)
            .mapToDouble(
                c ->
                    LARGEST_EFFECT
                        / plots.stream().mapToDouble(plot -> plot.span(c)).max().orElseThrow())
            .toArray();
    double[][] intercepts = new double[totals.length][plots.size()];
    double[][] slopes = new double[totals.length][size];
    Slope[][] flags = new Slope[totals.length][size];
    boolean[] confined = new boolean[totals.length];
    for (int s = 0; s < totals.length; s++) {
      int species = s;
      int[] counts = community.plots().stream().mapToInt(plot -> plot.counts()[species]).toArray();
      IntensityLikelihood likelihood = new IntensityLikelihood(plots, counts, totals[s]);
      if (community.trees(s) < MIN_TREES) {
        Arrays.fill(flags[s], Slope.TOO_FEW);
      } else if (!fit(likelihood, largest, slopes[s], flags[s])) {
        throw new RunFailed(
            "The intensity of "
                + community.species().get(s)
                + " did not converge. Use fewer covariates.");
      }
      Arrays.setAll(intercepts[s], plot -> likelihood.intercept(plot, slopes[species]));
      confined[s] = likelihood.occupied(slopes[s]) < 1 - MAX_LACKED;
    }
    return new IntensityFit(new LogLinearIntensity(intercepts, slopes), flags, confined);
  }

  public LogLinearIntensity model() {
    return model;
  }

  public Slope slope(int species, int covariate) {
    return flags[species][covariate];
  }

  /**
   * Whether the intensity vanishes on part of the area, such as a habitat that lacks the species.
   * Its trees, weighted by 1/ρ, then stand for the rest alone.
   */
  public boolean confined(int species) {
    return confined[species];
  }

  /** The intensity at each tree, for inhomogeneous summaries. A confined species has none. */
  public Intensity atTrees() {
    return (plot, tile) -> {
      Points trees = tile.trees();
      double[] values = new double[trees.size()];
      for (int i = 0; i < values.length; i++) {
        int species = trees.species()[i];
        values[i] =
            confined[species]
                ? 0
                : model.at(species, tile.plot(), plot.covariates(), trees.x()[i], trees.y()[i]);
      }
      return values;
    };
  }

  private static boolean fit(
      IntensityLikelihood likelihood, double[] largest, double[] slopes, Slope[] flags) {
    double[][] information = likelihood.expand(slopes).information();
    double[][] lower = MatrixProducts.triangle(slopes.length);
    Arrays.setAll(lower, c -> Arrays.copyOf(information[c], c + 1));
    double[][] variance = new Cholesky(lower).inverse();
    ParameterBounds limits = ParameterBounds.of(slopes.length, 0, 0);
    Arrays.setAll(limits.upper(), c -> variance[c][c] > 0 ? largest[c] : 0);
    Arrays.setAll(limits.lower(), c -> -limits.upper()[c]);
    boolean converged =
        FisherScoring.minimise(
            likelihood,
            slopes,
            limits,
            1e-11 * Arrays.stream(largest).filter(Double::isFinite).min().orElse(1),
            0);
    Arrays.setAll(
        flags,
        c ->
            variance[c][c] == 0
                ? Slope.COLLINEAR
                : Math.abs(slopes[c]) >= largest[c] ? Slope.AT_BOUND : Slope.FITTED);
    return converged;
  }
}
