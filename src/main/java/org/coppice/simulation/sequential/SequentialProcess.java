package org.coppice.simulation.sequential;

import java.util.Arrays;
import java.util.Map;
import java.util.stream.IntStream;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.distribution.ContinuousSampler;
import org.apache.commons.rng.sampling.distribution.ZigguratSampler;
import org.coppice.base.Streams;
import org.coppice.simulation.Intensities;
import org.coppice.simulation.PointProcess;
import org.coppice.simulation.PoissonDraws;
import org.coppice.simulation.Sample;
import org.coppice.simulation.Trend;
import org.coppice.simulation.Truth;
import org.coppice.space.Community;
import org.coppice.space.Points;

/**
 * MultiSPA's sequential assembly (Song, Fortin and Gonzalez). After two trees of each species, the
 * species take turns, from the second, until each has its expected count. A newcomer picks one of
 * so many fresh uniform places, with a chance in proportion to its trend times its neighbours'
 * factors.
 */
public record SequentialProcess(Intensities intensities, Associations rules, int candidates)
    implements PointProcess {
  private static final int FOUNDERS = 2;
  private static final int BATCH = 64;

  @Override
  public Community community() {
    return intensities.community();
  }

  @Override
  public Sample sample(Streams streams) {
    return Sample.byPlot(community(), streams, (plot, own) -> assemble(plot, own.generator()));
  }

  @Override
  public Truth truth() {
    return Truth.of(
        community().species(),
        Map.of(),
        (a, b) -> rules.eta()[a][b] != 0 || rules.eta()[b][a] != 0);
  }

  private Points assemble(int plot, UniformRandomProvider random) {
    int count = community().speciesCount();
    int[] goals =
        IntStream.range(0, count)
            .map(a -> PoissonDraws.rounded(intensities.trend(plot, a).total()))
            .toArray();
    Assembly assembly =
        new Assembly(
            rules,
            community().plots().get(plot).window().bounds(),
            PoissonDraws.rounded(Arrays.stream(goals).asDoubleStream().sum()));
    double[] tops = new double[count];
    for (int a = 0; a < count; a++) {
      Trend trend = intensities.trend(plot, a);
      tops[a] = Math.log(trend.max());
      Points founders = trend.binomial(Math.min(FOUNDERS, goals[a]), a, random);
      for (int i = 0; i < founders.size(); i++) {
        assembly.add(a, founders.x()[i], founders.y()[i]);
      }
    }
    Race race = new Race(plot, assembly, random);
    int[] waiting = IntStream.range(0, count).map(turn -> (turn + 1) % count).toArray();
    for (int round = FOUNDERS; waiting.length > 0; round++) {
      int done = round;
      waiting = Arrays.stream(waiting).filter(a -> goals[a] > done).toArray();
      for (int a : waiting) {
        race.place(a, tops[a]);
      }
    }
    return assembly.trees();
  }

  /**
   * To pick in proportion to weight is to give each candidate an exponential time and take the
   * greatest weight over time. With the times drawn in rising order, a bound on the weight rules
   * out most candidates without a search.
   */
  private final class Race {
    private final int plot;
    private final Assembly assembly;
    private final Trend.Places places;
    private final ContinuousSampler exponential;
    private final double[] x = new double[BATCH];
    private final double[] y = new double[BATCH];
    private final double[] times = new double[BATCH];
    private final double[] bounds = new double[BATCH];

    Race(int plot, Assembly assembly, UniformRandomProvider random) {
      this.plot = plot;
      this.assembly = assembly;
      places = Trend.uniform(community().plots().get(plot).window(), 1).places(random);
      exponential = ZigguratSampler.Exponential.of(random);
    }

    void place(int a, double topTrend) {
      double best = Double.NEGATIVE_INFINITY;
      double bestX = 0;
      double bestY = 0;
      double time = 0;
      // If no candidate has data on the covariates, there are more.
      for (int drawn = 0; drawn < candidates || best == Double.NEGATIVE_INFINITY; ) {
        int size = Math.min(BATCH, candidates - drawn % candidates);
        for (int k = 0; k < size; k++) {
          places.next();
          x[k] = places.x;
          y[k] = places.y;
          time += exponential.sample() / (candidates - (drawn < candidates ? drawn + k : k));
          times[k] = time;
        }
        drawn += size;
        // A loop of its own, so that its misses of the cache overlap.
        for (int k = 0; k < size; k++) {
          bounds[k] = assembly.bound(a, x[k], y[k]);
        }
        double logTime = Math.log(times[0]);
        for (int k = 0; k < size; k++) {
          if (bounds[k] + topTrend - logTime <= best) {
            continue;
          }
          logTime = Math.log(times[k]);
          double score = intensities.logAt(plot, a, x[k], y[k]) - logTime;
          if (score + bounds[k] > best) {
            score += assembly.logWeight(a, x[k], y[k]);
            if (score > best) {
              best = score;
              bestX = x[k];
              bestY = y[k];
            }
          }
        }
      }
      assembly.add(a, bestX, bestY);
    }
  }
}
