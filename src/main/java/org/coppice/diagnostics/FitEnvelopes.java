package org.coppice.diagnostics;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.coppice.base.BadInput;
import org.coppice.base.Numbers;
import org.coppice.base.Progress;
import org.coppice.base.Replicates;
import org.coppice.base.Streams;
import org.coppice.gibbs.FittedModel;
import org.coppice.simulation.Sample;
import org.coppice.simulation.Trace;
import org.coppice.simulation.gibbs.GibbsProcess;
import org.coppice.simulation.gibbs.Sampling;
import org.coppice.space.Community;
import org.coppice.space.tile.Forest;
import org.coppice.summary.Correction;
import org.coppice.summary.Distances;
import org.coppice.summary.Statistic;
import org.coppice.summary.Summaries;
import org.coppice.summary.envelope.PairTestResult;

/**
 * Global envelopes of each pair's L function from simulations of a fit. The simulations keep the
 * observed counts, so that a rare species is in all of them.
 *
 * @param alpha the level of the envelopes
 */
public record FitEnvelopes(Distances r, int simulations, double alpha) implements Serializable {
  private static final Summaries.Kind L = new Summaries.Kind(Statistic.L, Correction.TRANSLATION);

  /** Trees times species times terms times simulations that take about a minute of one core. */
  private static final double AFFORDABLE = 1e6;

  private static final double MAX_VALUES = 1e8;

  private record Draw(double[][] curves, boolean stationary) implements Serializable {}

  /** The most of 99, 39 and 19 simulations that are quick, or 0. */
  public static int affordable(FittedModel fitted) {
    Community community = fitted.community();
    double each =
        (double) community.trees()
            * Math.max(4, community.speciesCount() * fitted.model().terms().size());
    return IntStream.of(99, 39, 19)
        .filter(count -> count * each <= AFFORDABLE)
        .findFirst()
        .orElse(0);
  }

  /** Refuses curves that would not fit in memory. */
  public FitEnvelopes checked(FittedModel fitted) {
    int pairs = fitted.layout().pairs();
    if ((double) pairs * r.size() * simulations > MAX_VALUES) {
      throw new BadInput(
          "The curves of "
              + Numbers.count(pairs)
              + " pairs at "
              + r
              + " in "
              + Numbers.count(simulations)
              + " simulations do not fit in memory. Lower diagnose.simulations, or give fewer of diagnose.r.");
    }
    return this;
  }

  /** A test for each pair with species &lt;= other, in that order. */
  public List<PairTestResult> run(
      Forest census,
      FittedModel fitted,
      Streams streams,
      Replicates replicates,
      Progress progress) {
    List<Draw> draws = new ArrayList<>(List.of(new Draw(curves(census), true)));
    replicates.forEach(
        "simulations",
        simulations,
        census.whole(),
        trees -> {
          GibbsProcess process =
              GibbsProcess.of(fitted, Sampling.by(Sampling.Method.FIXED_COUNT))
                  .given(trees, Set.of());
          return k -> {
            Sample sample = process.sample(streams.with(k));
            return new Draw(
                curves(sample.forest(process.community())),
                sample.traces().stream().allMatch(Trace::stationary));
          };
        },
        draws::add);
    long drifting = draws.stream().filter(draw -> !draw.stationary).count();
    if (drifting > 0) {
      progress.warn(
          drifting
              + " of the "
              + simulations
              + " simulations were still drifting when they were stopped. The fit may be too strongly attractive to simulate, so read its envelopes with care.");
    }
    List<PairTestResult> tests = new ArrayList<>();
    for (int species = 0; species < census.community().speciesCount(); species++) {
      for (int other = species; other < census.community().speciesCount(); other++) {
        int pair = tests.size();
        double[][] values =
            IntStream.range(0, r.size())
                .mapToObj(k -> draws.stream().mapToDouble(draw -> draw.curves[pair][k]).toArray())
                .toArray(double[][]::new);
        String reason = Summaries.tooFew(census.community(), species, other);
        if (reason == null && !Arrays.stream(values[r.size() - 1]).allMatch(Double::isFinite)) {
          reason = "the fit has no estimate for a species, or r is too large for this window";
        }
        tests.add(
            reason == null
                ? PairTestResult.of(species, other, r, values, alpha)
                : PairTestResult.missing(species, other, reason));
      }
    }
    return tests;
  }

  private double[][] curves(Forest forest) {
    Summaries summaries = new Summaries(forest, new Summaries.Request(List.of(L), r, 0, null));
    int count = forest.community().speciesCount();
    return IntStream.range(0, count)
        .boxed()
        .flatMap(a -> IntStream.range(a, count).mapToObj(b -> summaries.values(L, a, b)))
        .toArray(double[][]::new);
  }
}
