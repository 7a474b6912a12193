package org.coppice.simulation.sequential;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.stat.inference.TestUtils;
import org.apache.commons.rng.UniformRandomProvider;
import org.coppice.base.Streams;
import org.coppice.simulation.Intensities;
import org.coppice.simulation.Patterns;
import org.coppice.simulation.Trend;
import org.coppice.simulation.Uniform;
import org.coppice.space.Points;
import org.junit.jupiter.api.Test;

class SequentialProcessTest {
  /** The expected weights are those of the first author's package, multispat. */
  private static double[] weights(int saturation, double... radii) {
    Assembly assembly =
        new Assembly(
            new Associations(
                new double[][] {{0.5, -0.25}, {0, 0}}, radii, new int[] {saturation, saturation}),
            Patterns.UNIT.bounds(),
            8);
    double[][] trees = {
      {0.22, 0.2},
      {0.2, 0.25},
      {0.15, 0.15},
      {0.5, 0.65},
      {0.25, 0.2},
      {0.52, 0.5},
      {0.8, 0.95},
      {0.8, 0.68}
    };
    IntStream.range(0, 8).forEach(i -> assembly.add(i / 4, trees[i][0], trees[i][1]));
    return Stream.of(new double[][] {{0.2, 0.2}, {0.5, 0.5}, {0.8, 0.8}, {0.9, 0.1}})
        .mapToDouble(at -> Math.exp(assembly.logWeight(0, at[0], at[1])))
        .toArray();
  }

  @Test
  void weightsMatchTheWorkedExample() {
    assertThat(weights(10, 0.1, 0.1))
        .containsExactly(new double[] {5.656854249, 0.707106781, 1, 1}, within(1e-9));
    assertThat(weights(2, 0.1, 0.1))
        .containsExactly(new double[] {2.828427125, 0.707106781, 1, 1}, within(1e-9));
    assertThat(weights(10, 0.2, 0.2))
        .containsExactly(new double[] {5.656854249, 1.414213562, 0.5, 1}, within(1e-9));
  }

  @Test
  void theRadiusIsTheNewcomers() {
    assertThat(weights(10, 0.1, 0.2)).containsExactly(weights(10, 0.1, 0.1));
  }

  /** Ten comparisons at 4 standard errors: one seed in 1,500 would fail. */
  @Test
  void theRaceDrawsAsIfEveryCandidateWereWeighed() {
    Associations rules =
        new Associations(
            new double[][] {{0.6, -0.5}, {0.4, -0.7}}, new double[] {0.08, 0.15}, new int[] {3, 2});
    Intensities intensities =
        Uniform.intensities(
                Patterns.community(Patterns.UNIT, List.of(Patterns.bands(0, 1)), 20, 20))
            .withSlopes(new double[][] {{1}, {-0.5}});
    List<Points> fast = Patterns.draws(new SequentialProcess(intensities, rules, 70), 600);
    UniformRandomProvider random = Streams.of(4).generator();
    List<Points> plain =
        Stream.generate(() -> literal(intensities, rules, random)).limit(600).toList();
    assertThat(fast.get(0).counts(2)).containsExactly(20, 20);
    List<ToDoubleFunction<Points[]>> statistics = new ArrayList<>();
    for (double r : new double[] {0.08, 0.15}) {
      for (int[] pair : new int[][] {{0, 0}, {0, 1}, {1, 1}}) {
        statistics.add(
            trees -> Patterns.crossK(trees[pair[0]], trees[pair[1]], pair[0] == pair[1], r, 1));
      }
    }
    for (int a : new int[] {0, 1}) {
      statistics.add(trees -> Arrays.stream(trees[a].x()).sum());
      statistics.add(trees -> Arrays.stream(trees[a].y()).sum());
    }
    for (ToDoubleFunction<Points[]> statistic : statistics) {
      assertThat(
              TestUtils.t(
                  fast.stream().map(trees -> trees.bySpecies(2)).mapToDouble(statistic).toArray(),
                  plain.stream().map(trees -> trees.bySpecies(2)).mapToDouble(statistic).toArray()))
          .isBetween(-4.0, 4.0);
    }
  }

  private static Points literal(
      Intensities intensities, Associations rules, UniformRandomProvider random) {
    Points trees =
        Points.concat(
            List.of(
                intensities.trend(0, 0).binomial(2, 0, random),
                intensities.trend(0, 1).binomial(2, 1, random)));
    for (int turn = 1; trees.size() < 40; turn++) {
      int a = turn % 2;
      Points candidates = Trend.uniform(Patterns.UNIT, 1).binomial(70, a, random);
      double total = 0;
      int chosen = 0;
      for (int c = 0; c < candidates.size(); c++) {
        int[] near = new int[2];
        for (int i = 0; i < trees.size(); i++) {
          double dx = trees.x()[i] - candidates.x()[c];
          double dy = trees.y()[i] - candidates.y()[c];
          near[trees.species()[i]] +=
              dx * dx + dy * dy <= rules.radii()[a] * rules.radii()[a] ? 1 : 0;
        }
        double weight =
            Math.exp(
                intensities.logAt(0, a, candidates.x()[c], candidates.y()[c])
                    + rules.logFactor(a, 0) * Math.min(near[0], rules.saturations()[a])
                    + rules.logFactor(a, 1) * Math.min(near[1], rules.saturations()[a]));
        total += weight;
        chosen = random.nextDouble() * total < weight ? c : chosen;
      }
      trees = Points.concat(List.of(trees, candidates.select(new int[] {chosen})));
    }
    return trees;
  }
}
