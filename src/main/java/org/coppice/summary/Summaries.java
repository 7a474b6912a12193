package org.coppice.summary;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import org.coppice.base.Accumulator;
import org.coppice.space.Community;
import org.coppice.space.Plot;
import org.coppice.space.tile.Buffer;
import org.coppice.space.tile.Forest;
import org.coppice.space.tile.Tile;
import org.jspecify.annotations.Nullable;

/** Summary functions of all ordered pairs of species, from one sweep over the tiles. */
public final class Summaries {
  /** A function under one correction. */
  public record Kind(Statistic statistic, Correction correction) implements Serializable {
    private Kind summed() {
      return statistic == Statistic.L ? new Kind(Statistic.K, correction) : this;
    }
  }

  /**
   * What to estimate.
   *
   * @param halfWidth of the pair correlation's kernel
   * @param intensity null for homogeneous estimates
   */
  public record Request(
      List<Kind> kinds, Distances r, double halfWidth, @Nullable Intensity intensity)
      implements Serializable {
    private boolean has(Statistic statistic) {
      return kinds.stream().anyMatch(kind -> kind.statistic == statistic);
    }

    private double reach() {
      return r.reach() + (has(Statistic.PCF) ? halfWidth : 0);
    }
  }

  /**
   * A value at one distance, or NaN and the reason. {@code theory} is the value for independent
   * Poisson species.
   */
  public record Estimate(double r, double value, double theory, @Nullable String reason) {}

  private final Community community;
  private final Request request;
  private final double[] least;
  private final Map<Kind, CurveSums> estimators;

  public Summaries(Forest forest, Request request) {
    Community whole = forest.community();
    Intensity intensity = request.intensity;
    double[] floor = new double[whole.speciesCount()];
    Arrays.fill(floor, 1);
    double[] lowest =
        intensity != null && request.has(Statistic.G) ? leastIntensities(forest, intensity) : floor;
    this.community = whole;
    this.request = request;
    this.least = lowest;
    estimators =
        forest.fold(
                Buffer.of(request.reach() + (intensity == null ? 0 : intensity.reach())),
                () -> new Sweep(whole, request, lowest))
            .estimators;
  }

  private static double[] leastIntensities(Forest forest, Intensity intensity) {
    Community whole = forest.community();
    List<double[]> ofTiles =
        forest.map(
            Buffer.of(intensity.reach()),
            tile -> {
              double[] least = new double[whole.speciesCount()];
              Arrays.fill(least, Double.POSITIVE_INFINITY);
              double[] values = intensity.at(whole.plots().get(tile.plot()), tile);
              int[] species = tile.trees().species();
              for (int i = 0; i < values.length; i++) {
                if (tile.owns(i)) {
                  least[species[i]] = Math.min(least[species[i]], values[i]);
                }
              }
              return least;
            });
    return IntStream.range(0, whole.speciesCount())
        .mapToDouble(s -> ofTiles.stream().mapToDouble(least -> least[s]).min().orElseThrow())
        .toArray();
  }

  /** Why a pair has no statistic at all, or null if it has. */
  public static @Nullable String tooFew(Community community, int species, int other) {
    if (community.plots().stream()
        .anyMatch(plot -> KFunctionSums.pairsPerArea(plot, species, other) > 0)) {
      return null;
    }
    if (community.trees(species) == 0 || community.trees(other) == 0) {
      return "a species has no trees";
    }
    return species == other
        ? "needs two trees of the species in one plot"
        : "the two species share no plot";
  }

  /** The values alone, of which those that are not available are not finite. */
  public double[] values(Kind kind, int species, int other) {
    double[] values =
        Objects.requireNonNull(estimators.get(kind.summed())).curve(community, species, other);
    return kind.statistic == Statistic.L
        ? Arrays.stream(values).map(Statistic::rootOf).toArray()
        : values;
  }

  public List<Estimate> curve(Kind kind, int species, int other) {
    String tooFew = tooFew(community, species, other);
    double[] values = values(kind, species, other);
    List<Estimate> curve = new ArrayList<>();
    for (int k = 0; k < values.length; k++) {
      double r = request.r.at(k);
      String reason =
          tooFew != null || Double.isFinite(values[k]) ? tooFew : reason(kind, r, values[k]);
      curve.add(
          new Estimate(
              r,
              reason == null ? values[k] : Double.NaN,
              theory(kind.statistic, r, species, other),
              reason));
    }
    return curve;
  }

  private String reason(Kind kind, double r, double value) {
    if (kind.statistic == Statistic.PCF && r == 0) {
      return "the pair correlation is not defined at r = 0";
    }
    if (Double.isNaN(value)) {
      return "no tree of the species is far enough from the edge";
    }
    return request.intensity == null
        ? "r is too large for this window"
        : "the intensity is 0 somewhere or r is too large for this window";
  }

  private double theory(Statistic statistic, double r, int species, int other) {
    double disc = Math.PI * r * r;
    return switch (statistic) {
      case K -> disc;
      case L -> r;
      case PCF -> 1;
      case G ->
          request.intensity != null
              ? -Math.expm1(-least[other] * disc)
              : community.plots().stream()
                      .mapToDouble(
                          plot ->
                              -Math.expm1(
                                      -KFunctionSums.pairsPerArea(plot, species, other)
                                          / Math.max(1, plot.counts()[species])
                                          * disc)
                                  * plot.counts()[species])
                      .sum()
                  / community.trees(species);
    };
  }

  /** Hands each owned tree's neighbours to every estimator. */
  private static final class Sweep implements Accumulator<Tile, Sweep> {
    private static final long serialVersionUID = 1L;

    /** Transient, since it holds the covariates: a sum that has been sent is only merged. */
    private final transient Community community;

    private final transient Request request;
    private final Map<Kind, CurveSums> estimators = new LinkedHashMap<>();

    Sweep(Community community, Request request, double[] least) {
      this.community = community;
      this.request = request;
      for (Kind kind : request.kinds) {
        estimators.computeIfAbsent(
            kind.summed(),
            summed -> {
              if (summed.correction == Correction.KM) {
                return new CensoredNearest(request.r, least.length);
              }
              return summed.statistic == Statistic.G
                  ? new NearestSums(
                      request.r,
                      summed.correction == Correction.BORDER,
                      request.intensity == null,
                      least,
                      community.plots().size())
                  : new KFunctionSums(
                      request.r,
                      summed.correction,
                      summed.statistic == Statistic.PCF ? request.halfWidth : 0,
                      request.intensity == null,
                      least.length,
                      community.plots().size());
            });
      }
    }

    @Override
    public void add(Tile tile) {
      Plot plot = community.plots().get(tile.plot());
      Intensity intensity = request.intensity;
      Neighbours neighbours =
          new Neighbours(
              tile,
              plot.window(),
              request.reach(),
              intensity == null ? null : intensity.at(plot, tile));
      for (int tree = 0; tree < tile.trees().size(); tree++) {
        if (tile.owns(tree)) {
          neighbours.moveTo(tree);
          for (CurveSums estimator : estimators.values()) {
            estimator.add(neighbours);
          }
        }
      }
    }

    @Override
    public void merge(Sweep later) {
      estimators.forEach(
          (kind, estimator) -> estimator.merge(Objects.requireNonNull(later.estimators.get(kind))));
    }
  }
}
