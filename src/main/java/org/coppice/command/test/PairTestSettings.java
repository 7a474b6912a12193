package org.coppice.command.test;

import java.io.Serializable;
import org.coppice.base.BadInput;
import org.coppice.base.Numbers;
import org.coppice.run.DistanceSetting;
import org.coppice.run.GroupRun;
import org.coppice.settings.Settings;
import org.coppice.space.Community;
import org.coppice.summary.Distances;
import org.coppice.summary.envelope.AnalyticTesting;
import org.coppice.summary.envelope.Hypothesis;
import org.coppice.summary.envelope.MonteCarloTesting;
import org.coppice.summary.envelope.NullModel;
import org.coppice.summary.envelope.PairTesting;
import org.jspecify.annotations.Nullable;

/** The settings that decide the tests of pairs, checked. */
public final class PairTestSettings implements Serializable {
  private static final long serialVersionUID = 1L;

  private final Hypothesis hypothesis;
  private final NullModel.Within within;
  private final DistanceSetting distances;
  private final @Nullable Double bandwidth;
  private final int simulations;
  private final double alpha;

  public PairTestSettings(Settings settings) {
    hypothesis = settings.choice("test.hypothesis", Hypothesis.class);
    within = settings.choice("test.within", NullModel.Within.class);
    distances = new DistanceSetting(settings, "test.r", hypothesis != Hypothesis.ANALYTIC);
    bandwidth = settings.has("test.bandwidth") ? settings.positive("test.bandwidth") : null;
    simulations = settings.count("test.simulations", hypothesis == Hypothesis.ANALYTIC ? 0 : 1);
    alpha = settings.share("test.alpha");
    Distances given = distances.given();
    int most =
        MonteCarloTesting.MAX_VALUES_OF_PAIR / (given == null ? Distances.STEPS : given.size()) - 1;
    if (simulations > most) {
      throw settings.bad(
          "test.simulations",
          "Give at most "
              + Numbers.count(most)
              + ", or fewer of test.r, so that one pair's curves fit in memory.");
    }
  }

  /** The tests, scaled to this community where settings are unset. */
  PairTesting on(Community community, GroupRun run) {
    Distances r = distances.on(community, run);
    double side = Distances.narrowest(community);
    if (hypothesis == Hypothesis.ANALYTIC && r.last() >= side) {
      throw new BadInput(
          "test.r goes up to "
              + Numbers.brief(r.last())
              + ", and the plot is only "
              + Numbers.brief(side)
              + " across. Give distances in the units of the coordinates, or leave test.r unset.");
    }
    return at(r, run);
  }

  /** The tests for forests that are yet to be simulated, whose spacing is not known. */
  public PairTesting forStudy(GroupRun run) {
    Distances r = distances.given();
    if (r == null) {
      throw run.settings()
          .bad(
              "test.r",
              "A study of the rule test needs distances, such as {from = 0.5, to = 15, step = 0.5}.");
    }
    return at(r, run);
  }

  private PairTesting at(Distances r, GroupRun run) {
    return hypothesis == Hypothesis.ANALYTIC
        ? new AnalyticTesting(r, alpha)
        : new MonteCarloTesting(
            new NullModel(hypothesis, bandwidth(r, run), within), r, simulations, alpha);
  }

  private double bandwidth(Distances r, GroupRun run) {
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
}
