package org.coppice.summary.envelope;

import java.util.ArrayList;
import java.util.List;
import org.coppice.base.Gaussian;
import org.coppice.base.Replicates;
import org.coppice.base.Streams;
import org.coppice.space.Community;
import org.coppice.space.Plot;
import org.coppice.space.tile.Forest;
import org.coppice.summary.Closeness;
import org.coppice.summary.Correction;
import org.coppice.summary.Distances;
import org.coppice.summary.KFunctionSums;
import org.coppice.summary.Statistic;
import org.coppice.summary.Summaries;

/**
 * The Gaussian test of cross K at one distance, the last of {@code r} (Rajala, Olhede and Murrell
 * 2018, eq. 1 and 2). It needs one sweep and no simulation.
 *
 * @param alpha the level of the pointwise bands
 */
public record AnalyticTesting(Distances r, double alpha) implements PairTesting {

  /** With fewer pairs expected, their count is too far from normal. */
  private static final double MIN_EXPECTED = 5;

  /** What a tail that is too small for a double is reported as. */
  private static final double LEAST_P = 1e-300;

  private static final Summaries.Kind PLAIN = new Summaries.Kind(Statistic.K, Correction.NONE);

  @Override
  public List<String> methods() {
    return List.of("analytic");
  }

  @Override
  public List<PairTestResult> run(Forest forest, Streams streams, Replicates replicates) {
    Community community = forest.community();
    Summaries summaries = new Summaries(forest, new Summaries.Request(List.of(PLAIN), r, 0, null));
    List<List<Closeness>> closeness =
        community.plots().stream().map(plot -> Closeness.of(plot.window(), r.all())).toList();
    List<PairTestResult> tests = new ArrayList<>();
    for (int species = 0; species < community.speciesCount(); species++) {
      for (int other = 0; other < community.speciesCount(); other++) {
        String reason = Summaries.tooFew(community, species, other);
        tests.add(
            reason == null
                ? test(
                    community, closeness, species, other, summaries.values(PLAIN, species, other))
                : PairTestResult.missing(species, other, 1, reason));
      }
    }
    return tests;
  }

  private PairTestResult test(
      Community community,
      List<List<Closeness>> closeness,
      int species,
      int other,
      double[] plain) {
    double[] mean = new double[r.size()];
    double[] variance = new double[r.size()];
    double pairs = 0;
    for (int p = 0; p < closeness.size(); p++) {
      Plot plot = community.plots().get(p);
      int n1 = plot.counts()[species];
      int n2 = plot.counts()[other];
      pairs += KFunctionSums.pairsPerArea(plot, species, other) / (species == other ? 2 : 1);
      for (int k = 0; k < r.size(); k++) {
        Closeness close = closeness.get(p).get(k);
        mean[k] += species == other ? close.mean(n1) : close.mean(n1, n2);
        variance[k] += species == other ? close.variance(n1) : close.variance(n1, n2);
      }
    }
    int last = r.size() - 1;
    if (mean[last] < MIN_EXPECTED) {
      return PairTestResult.missing(
          species, other, 1, "too few trees: under 5 pairs are expected within r");
    }
    double z = (plain[last] * pairs - mean[last]) / Math.sqrt(variance[last]);
    double limit = Gaussian.quantile(1 - alpha / 2);
    double[] observed = new double[r.size()];
    double[] lower = new double[r.size()];
    double[] upper = new double[r.size()];
    for (int k = 0; k < r.size(); k++) {
      // The paper's estimate of K is πr² times the count over its mean.
      observed[k] = r.at(k) * Math.sqrt(plain[k] * pairs / mean[k]);
      lower[k] = r.at(k) * Math.sqrt(Math.max(0, 1 - limit * Math.sqrt(variance[k]) / mean[k]));
      upper[k] = r.at(k) * Math.sqrt(1 + limit * Math.sqrt(variance[k]) / mean[k]);
    }
    return new PairTestResult(
        species,
        other,
        new double[] {Math.max(LEAST_P, 2 * Gaussian.below(-Math.abs(z)))},
        (int) Math.signum(z),
        r.last(),
        new PairTestResult.Curves(observed, r.all(), new RankEnvelope.Band(lower, upper)),
        null);
  }
}
