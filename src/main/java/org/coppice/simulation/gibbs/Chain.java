package org.coppice.simulation.gibbs;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.distribution.ContinuousSampler;
import org.apache.commons.rng.sampling.distribution.ZigguratSampler;
import org.coppice.base.Interruption;
import org.coppice.simulation.Trend;
import org.coppice.space.Points;

/**
 * A Metropolis-Hastings chain in one plot: births and deaths (Møller and Waagepetersen 2004,
 * algorithm 7.4), or moves that keep the counts (algorithm 7.1). A sweep takes the species in turn.
 *
 * <p>With many species, a birth or death is first judged without the smooth terms between species,
 * and only if it passes are those worked out and judged (delayed acceptance; Christen and Fox
 * 2005). That keeps detailed balance.
 */
final class Chain {
  private static final int LARGEST_START = 1000;
  private static final int MIN_PROPOSALS = 24;

  /** A turn starts with work on every held tree, so it has a proposal for every so many. */
  private static final int HELD_PER_PROPOSAL = 200;

  private static final int DELAY_FROM_SPECIES = 8;

  /**
   * One step in so many is judged whole, so that a poor first judgement cannot freeze a species.
   */
  private static final int UNDELAYED = 32;

  private final PlotModel model;
  private final boolean fixedCounts;
  private final UniformRandomProvider random;
  private final ContinuousSampler exponential;
  private final Proposals[] proposals;
  private final RunawayGuard runaway;

  /** For each drawn species: its proposals in a sweep, and the usual value of the delayed part. */
  private final double[] shares;

  private final double[] usual;
  private ChainState stand;
  private InteractionState configuration;
  private double logDensity;
  private int sweeps;
  private long steps;
  private long earlierLooks;
  private double delayedSum;
  private int accepted;

  Chain(PlotModel model, boolean fixedCounts, int limit, UniformRandomProvider random) {
    this.model = model;
    this.fixedCounts = fixedCounts;
    this.random = random;
    exponential = ZigguratSampler.Exponential.of(random);
    proposals =
        Arrays.stream(model.drawn())
            .mapToObj(a -> new Proposals(model, a, random))
            .toArray(Proposals[]::new);
    runaway = new RunawayGuard(model, limit, expected());
    Points.Builder start = new Points.Builder();
    shares = new double[proposals.length];
    for (int s = 0; s < proposals.length; s++) {
      int known = model.plot().counts()[model.drawn()[s]];
      int count =
          known > 0 || fixedCounts ? known : (int) Math.min(LARGEST_START, proposals[s].expected());
      shares[s] = count;
      for (int goal = start.size() + count; start.size() < goal; ) {
        Trend.Places place = proposals[s].places;
        place.next();
        double log = proposals[s].logTrend(place.x, place.y);
        if (!Double.isNaN(log)) {
          start.add(place.x, place.y, model.drawn()[s], model.mark(model.drawn()[s], random));
          logDensity += log;
        }
      }
    }
    stand =
        ChainState.of(model.speciesCount(), Points.concat(List.of(model.held(), start.build())));
    configuration = new InteractionState(model, stand);
    logDensity += configuration.initial();
    usual = new double[proposals.length];
  }

  /** The count that the trends alone would give. */
  double expected() {
    return Arrays.stream(proposals).mapToDouble(Proposals::expected).sum();
  }

  ChainState stand() {
    return stand;
  }

  long steps() {
    return steps;
  }

  /** The trees that searches have looked at: many for each step, if the trees pile up. */
  long looks() {
    return earlierLooks + configuration.looks();
  }

  int sweeps() {
    return sweeps;
  }

  double logDensity() {
    return logDensity;
  }

  /** The proposals in the next sweep. */
  long sweepLength() {
    return IntStream.range(0, shares.length).mapToLong(this::proposalsOf).sum();
  }

  private long proposalsOf(int s) {
    long own = Math.max((long) shares[s], model.held().size() / HELD_PER_PROPOSAL);
    if (fixedCounts) {
      return shares[s] == 0 ? 0 : own;
    }
    return Math.max(MIN_PROPOSALS, own);
  }

  /**
   * Runs this part, up to 1, of a sweep.
   *
   * @param tuning whether the chain may learn from it. That disturbs the distribution a little, so
   *     the last sweeps must not
   */
  void sweep(double part, boolean tuning) {
    sweeps++;
    long planned = 0;
    long before = steps;
    for (int s = 0; s < proposals.length; s++) {
      Interruption.check();
      planned += proposalsOf(s);
      long end = before + Math.round(part * planned);
      delayedSum = 0;
      accepted = 0;
      for (; steps < end; steps++) {
        step(s);
      }
      if (tuning && !fixedCounts) {
        shares[s] += (stand.count(model.drawn()[s]) - shares[s]) / 3;
        usual[s] += (delayedSum - accepted * usual[s]) / (accepted + (sweeps < 5 ? 1.0 : 50.0));
      }
    }
    if (configuration.outgrown()) {
      renew();
    }
  }

  private void renew() {
    earlierLooks = looks();
    stand = stand.renewed();
    configuration = new InteractionState(model, stand);
  }

  private void step(int s) {
    if (fixedCounts) {
      move(s);
    } else if (random.nextBoolean()) {
      birth(s);
    } else {
      death(s);
    }
  }

  private void birth(int s) {
    if (stand.size() == stand.capacity()) {
      renew();
    }
    int a = model.drawn()[s];
    Trend.Places place = proposals[s].places;
    place.next();
    double mark = model.mark(a, random);
    double interactions = judge(s, TermCache.NEWCOMER, place.x, place.y, mark, stand.count(a) + 1);
    if (!Double.isNaN(interactions)) {
      stand.arrived[configuration.add(a, place.x, place.y, mark)] = sweeps;
      logDensity += interactions + proposals[s].logTrend(place.x, place.y);
      runaway.check(stand, interactions);
    }
  }

  private void death(int s) {
    int a = model.drawn()[s];
    if (stand.count(a) == 0) {
      return;
    }
    int id = stand.member(a, random.nextInt(stand.count(a)));
    double interactions = judge(s, id, stand.x[id], stand.y[id], stand.mark[id], stand.count(a));
    if (!Double.isNaN(interactions)) {
      logDensity -= interactions + proposals[s].logTrend(stand.x[id], stand.y[id]);
      configuration.remove(id);
    }
  }

  /**
   * The point's interactions if its birth or death is accepted, and else NaN. A birth's Hastings
   * ratio is the conditional intensity, over the density of proposals and the count with the point;
   * a death's is the inverse.
   */
  private double judge(int s, int id, double x, double y, double mark, int countWithIt) {
    int a = model.drawn()[s];
    int sign = id == TermCache.NEWCOMER ? 1 : -1;
    double cheap = configuration.cheapAt(id, a, x, y, mark);
    double log = cheap + proposals[s].logRatio(x, y) - Math.log(countWithIt);
    boolean delayed =
        model.speciesCount() >= DELAY_FROM_SPECIES
            && configuration.hasDearPart()
            && random.nextInt(UNDELAYED) != 0;
    if (delayed && !accepts(sign * (log + usual[s]))) {
      return Double.NaN;
    }
    double dear = configuration.dearAt(id, a, x, y, mark);
    if (!accepts(sign * (delayed ? dear - usual[s] : log + dear))) {
      return Double.NaN;
    }
    delayedSum += dear;
    accepted++;
    return cheap + dear;
  }

  private void move(int s) {
    int a = model.drawn()[s];
    int id = stand.member(a, random.nextInt(stand.count(a)));
    double x = stand.x[id];
    double y = stand.y[id];
    double mark = stand.mark[id];
    double before = configuration.at(id, a, x, y, mark);
    configuration.remove(id);
    Trend.Places place = proposals[s].places;
    place.next();
    double newMark = model.mark(a, random);
    double change = configuration.at(TermCache.NEWCOMER, a, place.x, place.y, newMark) - before;
    if (accepts(change + proposals[s].logRatio(place.x, place.y) - proposals[s].logRatio(x, y))) {
      stand.arrived[configuration.add(a, place.x, place.y, newMark)] = sweeps;
      logDensity += change + proposals[s].logTrend(place.x, place.y) - proposals[s].logTrend(x, y);
    } else {
      // It takes its old number again, and with that its time of arrival.
      configuration.at(TermCache.NEWCOMER, a, x, y, mark);
      configuration.add(a, x, y, mark);
    }
  }

  private boolean accepts(double logRatio) {
    return logRatio >= 0 || -exponential.sample() < logRatio;
  }
}
