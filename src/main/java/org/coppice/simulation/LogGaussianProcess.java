package org.coppice.simulation;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.coppice.base.Streams;
import org.coppice.shotnoise.Matern;
import org.coppice.space.Community;
import org.coppice.space.Grid;
import org.coppice.space.Mosaic;
import org.coppice.space.Plot;
import org.coppice.space.Points;
import org.coppice.space.Raster;

/**
 * A log-Gaussian Cox process (Møller, Syversveen and Waagepetersen 1998). Each species' field mixes
 * one of its own with one that all share.
 */
public final class LogGaussianProcess implements PointProcess {
  private static final long serialVersionUID = 1L;

  /** Correlation functions of u, the distance over the scale. */
  public enum Covariance {
    /** exp(-u). */
    EXPONENTIAL,
    /** exp(-u^2). */
    GAUSSIAN,
    /** {@link Matern}. */
    MATERN
  }

  /**
   * The law of the log intensities about their trends.
   *
   * @param correlation between the fields of two species at one place
   */
  public record Fields(
      Covariance covariance, double variance, double scale, double smoothness, double correlation)
      implements Serializable {
    double at(double distance) {
      double u = distance / scale;
      return switch (covariance) {
        case EXPONENTIAL -> Math.exp(-u);
        case GAUSSIAN -> Math.exp(-u * u);
        case MATERN -> Matern.of(smoothness).at(u);
      };
    }
  }

  private final Intensities intensities;
  private final Fields law;
  private final boolean fixedCounts;
  private final List<GaussianField> fields;
  private final List<Mosaic> mosaics = new ArrayList<>();

  /**
   * The process with these mean intensities; with fixed counts, each species has exactly its
   * expected count.
   */
  public LogGaussianProcess(Intensities intensities, Fields law, boolean fixedCounts) {
    this.intensities = intensities;
    this.law = law;
    this.fixedCounts = fixedCounts;
    fields =
        intensities.community().plots().stream()
            .map(plot -> new GaussianField(plot.window().bounds(), law::at))
            .toList();
    for (Plot plot : intensities.community().plots()) {
      Raster cells = new Raster(fields.get(mosaics.size()).grid(), new double[0]);
      mosaics.add(
          new Mosaic(
              plot.window(), Stream.concat(plot.covariates().stream(), Stream.of(cells)).toList()));
    }
  }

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
          double[] shared =
              law.correlation() > 0
                  ? fields.get(plot).draw(own.with("shared").generator())
                  : new double[fields.get(plot).grid().size()];
          return Points.concat(
              IntStream.range(0, community().speciesCount())
                  .mapToObj(
                      a ->
                          species(
                              plot,
                              a,
                              shared,
                              own.with("species").with(community().species().get(a))))
                  .toList());
        });
  }

  private Points species(int plot, int species, double[] shared, Streams streams) {
    var random = streams.generator();
    double[] own = fields.get(plot).draw(random);
    double common = Math.sqrt(law.variance() * law.correlation());
    double apart = Math.sqrt(law.variance() * (1 - law.correlation()));
    Trend trend = intensities.trend(plot, species);
    Grid grid = fields.get(plot).grid();
    Mosaic mosaic = mosaics.get(plot);
    Trend driven =
        new Trend(
            mosaic,
            mosaic.values(
                (x, y) -> {
                  int cell = grid.cell(x, y);
                  return trend.at(x, y)
                      * Math.exp(common * shared[cell] + apart * own[cell] - law.variance() / 2);
                }));
    return fixedCounts
        ? driven.binomial(PoissonDraws.rounded(trend.total()), species, random)
        : driven.poisson(species, random);
  }

  @Override
  public Truth truth() {
    return Truth.of(community().species(), Map.of(), (a, b) -> a == b || law.correlation() > 0);
  }
}
