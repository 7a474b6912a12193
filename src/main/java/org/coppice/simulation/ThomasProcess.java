package org.coppice.simulation;

import java.util.Map;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.distribution.ContinuousSampler;
import org.apache.commons.rng.sampling.distribution.ZigguratSampler;
import org.coppice.base.Streams;
import org.coppice.space.Community;
import org.coppice.space.Plot;
import org.coppice.space.Points;

/**
 * A Thomas process: independent species in Gaussian clusters. The habitat acts on the clusters'
 * centres, as in Rajala et al. (2018), section 4.5. Centres also fall outside the window, so there
 * is no edge effect.
 *
 * @param sizes for each species, the mean number of trees in a cluster
 * @param sigmas for each species, the standard deviation of a coordinate about the centre
 */
public record ThomasProcess(Intensities intensities, double[] sizes, double[] sigmas)
    implements PointProcess {
  /** Centres further out than this many sigma send under 1e-9 of their trees into the window. */
  private static final double MARGIN = 6;

  @Override
  public Community community() {
    return intensities.community();
  }

  @Override
  public Sample sample(Streams streams) {
    return Sample.byPlot(
        community(),
        streams,
        (plot, own) -> {
          Points.Builder trees = new Points.Builder();
          for (int a = 0; a < sizes.length; a++) {
            add(plot, a, own.with(community().species().get(a)).generator(), trees);
          }
          return trees.build();
        });
  }

  private void add(int plot, int species, UniformRandomProvider random, Points.Builder trees) {
    Plot where = community().plots().get(plot);
    Trend trend = intensities.trend(plot, species).extended();
    double top = trend.max();
    double sigma = sigmas[species];
    ContinuousSampler normal = ZigguratSampler.NormalizedGaussian.of(random);
    Points centres =
        PoissonDraws.poisson(
            where.window().bounds().grow(MARGIN * sigma), top / sizes[species], random);
    for (int c = 0; c < centres.size(); c++) {
      if (random.nextDouble() * top >= trend.at(centres.x()[c], centres.y()[c])) {
        continue;
      }
      for (int left = PoissonDraws.count(sizes[species], random); left > 0; left--) {
        double x = centres.x()[c] + sigma * normal.sample();
        double y = centres.y()[c] + sigma * normal.sample();
        if (where.covers(x, y)) {
          trees.add(x, y, species, 1);
        }
      }
    }
  }

  @Override
  public Truth truth() {
    return Truth.of(community().species(), Map.of(), (a, b) -> a == b);
  }
}
