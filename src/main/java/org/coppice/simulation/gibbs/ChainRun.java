package org.coppice.simulation.gibbs;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.descriptive.SummaryStatistics;
import org.coppice.simulation.Trace;

/**
 * A run of a Markov chain with a convergence check after each sweep. The chain counts as stationary
 * when nearly all its trees were born after the middle of the run, and the log density and the
 * counts are as in the second quarter, to within their own fluctuation.
 */
final class ChainRun {
  private static final int MIN_SWEEPS = 40;
  private static final int MAX_SWEEPS = 20_000;

  /** The steps after which a chain that is not stationary is given up, if each needs one search. */
  private static final long MAX_SEARCHES = 120_000_000;

  /** Looking at so many trees takes about as long as a usual search. */
  private static final int LOOKS_PER_SEARCH = 100;

  private static final int MAX_READINGS = 200;
  private static final int FEW_TREES = 100;
  private static final double SURVIVORS = 0.05;

  /** A steady drift gives 6.9 standard deviations, and a chain that has mixed less than 1. */
  private static final double DEVIATIONS = 2;

  private record Reading(long step, double logDensity, int[] counts) {
    int total() {
      return Arrays.stream(counts).sum();
    }
  }

  private final PlotModel model;
  private final Chain chain;
  private final DoubleUnaryOperator stepCost;
  private final List<Reading> readings = new ArrayList<>();

  ChainRun(PlotModel model, Chain chain) {
    this.model = model;
    this.chain = chain;
    stepCost = model.searchesPerStep();
    read();
  }

  /** Makes so many proposals. */
  Trace forSteps(long steps) {
    // Few steps are cut into short sweeps, so that there are readings to judge.
    long longest = Math.max(1, steps / MIN_SWEEPS);
    while (chain.steps() < steps && chain.sweepLength() > 0) {
      long length = Math.min(Math.max(longest, 4L * model.drawn().length), steps - chain.steps());
      chain.sweep(Math.min(1, (double) length / chain.sweepLength()), chain.steps() < steps / 2);
      if (chain.steps() == steps
          || chain.steps() - readings.get(readings.size() - 1).step() >= steps / MAX_SWEEPS) {
        read();
      }
    }
    return trace(drift());
  }

  /**
   * Runs until the chain is stationary, or too long. It then runs on, so that the pattern is not
   * the one that passed the test.
   */
  Trace untilStationary() {
    return untilStationary(MAX_SEARCHES);
  }

  Trace untilStationary(long searches) {
    for (int goal = MIN_SWEEPS; ; goal += goal / 4) {
      while (chain.sweeps() < goal && (!spent(searches) || chain.sweeps() < MIN_SWEEPS / 4)) {
        sweep(true);
      }
      String drift = drift();
      while (drift.isEmpty() && chain.sweeps() < goal + goal / 4) {
        sweep(false);
      }
      if (drift.isEmpty() || goal > MAX_SWEEPS || spent(searches)) {
        if (!drift.isEmpty()
            && quarter(3, Reading::total).getMean()
                > Math.max(chain.expected(), 2 * quarter(1, Reading::total).getMean())
                    + FEW_TREES) {
          throw RunawayGuard.stillMultiplying(chain.steps(), chain.stand().size());
        }
        return trace(drift);
      }
    }
  }

  private boolean spent(long searches) {
    return chain.steps() * stepCost.applyAsDouble(chain.stand().size()) >= searches
        || chain.looks() / LOOKS_PER_SEARCH >= searches;
  }

  private void sweep(boolean tuning) {
    chain.sweep(1, tuning);
    read();
  }

  private void read() {
    readings.add(
        new Reading(
            chain.steps(),
            chain.logDensity(),
            Arrays.stream(model.drawn()).map(chain.stand()::count).toArray()));
  }

  /** What is still changing, or empty. */
  private String drift() {
    if (chain.sweepLength() == 0) {
      return "";
    }
    ChainState stand = chain.stand();
    long survivors =
        Arrays.stream(model.drawn())
            .flatMap(a -> IntStream.range(0, stand.count(a)).map(k -> stand.member(a, k)))
            .filter(id -> stand.arrived[id] <= chain.sweeps() / 2)
            .count();
    if (survivors > SURVIVORS * readings.get(readings.size() - 1).total()) {
      return "the trees' places";
    }
    if (drifts(Reading::logDensity, DEVIATIONS)) {
      return "the log density";
    }
    if (drifts(Reading::total, DEVIATIONS)) {
      return "the count";
    }
    double amongMany = DEVIATIONS + Math.log(model.drawn().length) / 2;
    return IntStream.range(0, model.drawn().length)
        .filter(s -> drifts(reading -> reading.counts()[s], amongMany))
        .mapToObj(s -> "the count of " + model.name(model.drawn()[s]))
        .findFirst()
        .orElse("");
  }

  private boolean drifts(ToDoubleFunction<Reading> statistic, double deviations) {
    SummaryStatistics early = quarter(1, statistic);
    SummaryStatistics late = quarter(3, statistic);
    double spread = Math.sqrt((early.getVariance() + late.getVariance()) / 2);
    return !(Math.abs(late.getMean() - early.getMean()) <= deviations * spread + 1e-6);
  }

  private SummaryStatistics quarter(int number, ToDoubleFunction<Reading> statistic) {
    SummaryStatistics values = new SummaryStatistics();
    readings
        .subList(number * readings.size() / 4, (number + 1) * readings.size() / 4)
        .forEach(reading -> values.addValue(statistic.applyAsDouble(reading)));
    return values;
  }

  private Trace trace(String drift) {
    int kept = Math.min(readings.size(), MAX_READINGS);
    List<Reading> thinned =
        IntStream.range(0, kept)
            .mapToObj(
                k -> readings.get((int) ((long) k * (readings.size() - 1) / Math.max(1, kept - 1))))
            .toList();
    return new Trace(
        model.drawnNames(),
        model.plot().name(),
        thinned.stream().mapToLong(Reading::step).toArray(),
        thinned.stream().mapToInt(Reading::total).toArray(),
        thinned.stream().mapToDouble(Reading::logDensity).toArray(),
        drift);
  }
}
