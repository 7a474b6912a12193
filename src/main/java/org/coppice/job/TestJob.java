package org.coppice.job;

import java.util.List;
import org.coppice.base.BadInput;
import org.coppice.base.Numbers;
import org.coppice.base.Progress;
import org.coppice.base.Spelling;
import org.coppice.settings.Settings;
import org.coppice.space.Community;
import org.coppice.space.Forest;
import org.coppice.summary.AnalyticTests;
import org.coppice.summary.Distances;
import org.coppice.summary.Hypothesis;
import org.coppice.summary.MonteCarloTests;
import org.coppice.summary.NullModel;
import org.coppice.summary.PairTest;
import org.jspecify.annotations.Nullable;

/** The test command. */
final class TestJob implements Job {
  private final Hypothesis hypothesis;
  private final NullModel.Within within;
  private final DistanceSetting distances;
  private final @Nullable Double bandwidth;
  private final int simulations;
  private final double alpha;
  private final double fdr;

  TestJob(Settings settings) {
    hypothesis = settings.choice("test.hypothesis", Hypothesis.class);
    within = settings.choice("test.within", NullModel.Within.class);
    distances = new DistanceSetting(settings, "test.r", hypothesis != Hypothesis.ANALYTIC);
    bandwidth = settings.has("test.bandwidth") ? settings.positive("test.bandwidth") : null;
    simulations = settings.count("test.simulations", hypothesis == Hypothesis.ANALYTIC ? 0 : 1);
    alpha = settings.share("test.alpha");
    fdr = settings.share("test.fdr");
    if (simulations > MonteCarloTests.MOST_SIMULATIONS) {
      throw settings.bad(
          "test.simulations",
          "Give at most "
              + Numbers.count(MonteCarloTests.MOST_SIMULATIONS)
              + ", so that one pair's curves fit in memory.");
    }
  }

  @Override
  public void run(Run run) {
    run.eachForest(
        forest -> {
          Community community = forest.community();
          Distances r = distances.on(community, run);
          TestTables tables;
          if (hypothesis == Hypothesis.ANALYTIC) {
            tables =
                new TestTables(
                    community.species(),
                    AnalyticTests.METHODS,
                    run.stage("test", () -> analytic(forest, r)));
            run.say(
                "Gaussian test of cross K at r = "
                    + Numbers.brief(r.last())
                    + ", for "
                    + community.speciesCount()
                    + " species:");
          } else {
            MonteCarloTests tests =
                new MonteCarloTests(
                    new NullModel(hypothesis, bandwidth(r, run), within), r, simulations, alpha);
            tables =
                new TestTables(
                    community.species(),
                    PairTest.SIMULATED,
                    run.stage(
                        "test",
                        () ->
                            tests.run(
                                forest.collect(), run.streams().with("test"), run.replicates())));
            warnOfFewSimulations(tables.tested(), run.progress());
            run.say(
                "Cross L at "
                    + r
                    + " against "
                    + Numbers.count(simulations)
                    + " simulations of "
                    + Spelling.of(hypothesis)
                    + ", for "
                    + community.speciesCount()
                    + " species:");
          }
          tables.write(r, run);
          tables.describe(alpha, fdr, run);
        });
  }

  private List<PairTest> analytic(Forest forest, Distances r) {
    double side = Distances.narrowest(forest.community());
    if (r.last() >= side) {
      throw new BadInput(
          "test.r goes up to "
              + Numbers.brief(r.last())
              + ", and the plot is only "
              + Numbers.brief(side)
              + " across. Give distances in the units of the coordinates, or leave test.r unset.");
    }
    return new AnalyticTests(r, alpha).run(forest);
  }

  private double bandwidth(Distances r, Run run) {
    if (hypothesis != Hypothesis.IPP) {
      return Double.NaN;
    }
    if (bandwidth == null) {
      return DistanceSetting.chose(run, "test.bandwidth", 2 * r.last());
    }
    if (bandwidth < r.last()) {
      run.progress()
          .warn(
              "test.bandwidth = "
                  + Numbers.brief(bandwidth)
                  + " is below the largest of test.r. The simulations keep all structure wider than the bandwidth, so the test is blind there.");
    }
    return bandwidth;
  }

  private void warnOfFewSimulations(long tests, Progress progress) {
    long together = (long) Math.ceil(tests / (fdr * (simulations + 1.0)) - 1e-9);
    if (together > 1) {
      progress.warn(
          "Too few simulations: with "
              + Numbers.count(simulations)
              + ", no p is below "
              + Numbers.brief(1 / (simulations + 1.0))
              + ", so no pair can reach q <= "
              + Numbers.brief(fdr)
              + (together > tests
                  ? ""
                  : " unless at least "
                      + Numbers.count(together)
                      + " of the "
                      + Numbers.count(tests)
                      + " tests pass together")
              + ". For one pair to pass alone, test.simulations must be "
              + Numbers.count((long) Math.ceil(tests / fdr - 1e-9) - 1)
              + " or more.");
    }
  }
}
