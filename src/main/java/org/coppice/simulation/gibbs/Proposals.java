package org.coppice.simulation.gibbs;

import org.apache.commons.rng.UniformRandomProvider;
import org.coppice.simulation.Trend;

/**
 * The birth proposal of one species: it follows the trend, or is uniform if the trends of all
 * species would be too large to hold.
 */
final class Proposals {
  private static final long MAX_VALUES = 8_000_000;

  final Trend.Places places;
  private final PlotModel model;
  private final int species;
  private final boolean byTrend;
  private final double total;
  private final double logTotal;

  Proposals(PlotModel model, int species, UniformRandomProvider random) {
    this.model = model;
    this.species = species;
    byTrend = model.intensities().size(model.index()) <= MAX_VALUES;
    Trend trend = model.intensities().trend(model.index(), species);
    total = trend.total();
    places = (byTrend ? trend : Trend.uniform(model.plot().window(), 1)).places(random);
    logTotal = Math.log(byTrend ? total : model.plot().window().area());
  }

  /** The count that the species would have without interactions. */
  double expected() {
    return total;
  }

  double logTrend(double x, double y) {
    return model.intensities().logAt(model.index(), species, x, y);
  }

  /** The log of the trend over the density of proposals. NaN where a covariate has no data. */
  double logRatio(double x, double y) {
    return byTrend ? logTotal : logTotal + logTrend(x, y);
  }
}
