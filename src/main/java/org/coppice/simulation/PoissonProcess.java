package org.coppice.simulation;

import java.util.Set;
import java.util.stream.IntStream;
import org.coppice.base.Streams;
import org.coppice.space.Community;
import org.coppice.space.Points;

/**
 * An inhomogeneous Poisson process, whose trees are independent.
 *
 * @param fixedCounts whether each species has exactly its expected count, rounded: a binomial
 *     process
 */
public record PoissonProcess(Intensities intensities, boolean fixedCounts) implements PointProcess {
  @Override
  public Community community() {
    return intensities.community();
  }

  @Override
  public Sample sample(Streams streams) {
    return Sample.byPlot(
        community(),
        streams,
        (plot, own) ->
            Points.concat(
                IntStream.range(0, community().speciesCount())
                    .mapToObj(a -> species(plot, a, own))
                    .toList()));
  }

  private Points species(int plot, int species, Streams streams) {
    Trend trend = intensities.trend(plot, species);
    var random = streams.with(community().species().get(species)).generator();
    return fixedCounts
        ? trend.binomial(PoissonDraws.rounded(trend.total()), species, random)
        : trend.poisson(species, random);
  }

  @Override
  public Truth truth() {
    return new Truth(intensities.coefficients(), Set.of());
  }
}
