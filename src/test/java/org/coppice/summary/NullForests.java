package org.coppice.summary;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.rng.UniformRandomProvider;
import org.coppice.base.Replicates;
import org.coppice.base.Streams;
import org.coppice.simulation.Trend;
import org.coppice.space.Box;
import org.coppice.space.Points;
import org.coppice.space.Window;
import org.coppice.space.tile.MemoryForest;
import org.coppice.summary.envelope.AnalyticTesting;
import org.coppice.summary.envelope.Hypothesis;
import org.coppice.summary.envelope.MonteCarloTesting;
import org.coppice.summary.envelope.NullModel;
import org.coppice.summary.envelope.PairTestResult;

/**
 * Forests that satisfy each null hypothesis, and the shares of their pairs that its test rejects.
 */
public final class NullForests {
  private NullForests() {}

  /** Rejections at 5% by method, and the number of tests that were available. */
  public record Level(double[] rates, long tests) {}

  /**
   * Tests so many forests of four species of 40 to 160 trees in 200 x 200. The levels are between
   * species and then within.
   */
  public static List<Level> levels(
      Hypothesis hypothesis, NullModel.Within within, int forests, int simulations) {
    Distances r = new Distances(2, 4, 6, 8, 10, 12);
    List<PairTestResult> tests = new ArrayList<>();
    for (int k = 0; k < forests; k++) {
      Streams streams = Streams.of(7).with(hypothesis.name()).with(k);
      MemoryForest forest = draw(hypothesis, streams.with("data").generator());
      tests.addAll(
          hypothesis == Hypothesis.ANALYTIC
              ? new AnalyticTesting(r, 0.05).run(forest, Streams.of(1), Replicates.IN_TURN)
              : new MonteCarloTesting(new NullModel(hypothesis, 30, within), r, simulations, 0.05)
                  .run(forest, streams, Replicates.IN_TURN));
    }
    return Stream.of(false, true)
        .map(
            same -> {
              List<PairTestResult> these =
                  tests.stream()
                      .filter(
                          test -> test.reason() == null && same == (test.species() == test.other()))
                      .toList();
              return new Level(
                  IntStream.range(0, tests.get(0).p().length)
                      .mapToDouble(
                          m ->
                              these.stream().filter(test -> test.p()[m] <= 0.05).count()
                                  / (double) these.size())
                      .toArray(),
                  these.size());
            })
        .toList();
  }

  /**
   * Under ipp all share a trend that varies ninefold; under shift each species has its own clusters
   * on the torus; under labels all share the same clusters.
   */
  public static MemoryForest draw(Hypothesis hypothesis, UniformRandomProvider random) {
    Points.Builder trees = new Points.Builder();
    double[] parents = random.doubles(60, 0, 200).toArray();
    for (int species = 0; species < 4; species++) {
      parents = hypothesis == Hypothesis.SHIFT ? random.doubles(60, 0, 200).toArray() : parents;
      int end = trees.size() + 40 * (species + 1);
      while (trees.size() < end) {
        double x = random.nextDouble(200);
        double y = random.nextDouble(200);
        if (hypothesis == Hypothesis.SHIFT || hypothesis == Hypothesis.LABELS) {
          int parent = random.nextInt(30);
          x = (parents[parent] + x / 10) % 200;
          y = (parents[30 + parent] + y / 10) % 200;
        }
        if (hypothesis != Hypothesis.IPP
            || random.nextDouble(1.8) < 1 + 0.8 * Math.sin(x / 50) * Math.cos(y / 60)) {
          trees.add(x, y, species, 1);
        }
      }
    }
    return MemoryForest.of(
        List.of("a", "b", "c", "d"), Window.of(new Box(0, 200, 0, 200)), trees.build());
  }

  /**
   * The share of uniform species of so many trees in 50 ha that the studentised ipp test against
   * themselves rejects at 5%, with Rajala's settings.
   */
  public static double sparseLevel(
      NullModel.Within within, int trees, int forests, int simulations) {
    Window window = Window.of(new Box(0, 1000, 0, 500));
    MonteCarloTesting tests =
        new MonteCarloTesting(
            new NullModel(Hypothesis.IPP, 30, within),
            new Distances(IntStream.rangeClosed(1, 30).mapToDouble(k -> k / 2.0).toArray()),
            simulations,
            0.05);
    return IntStream.range(0, forests)
            .filter(
                k -> {
                  Streams streams = Streams.of(8).with(k);
                  Points uniform = Trend.uniform(window, 1).binomial(trees, 0, streams.generator());
                  return tests
                          .run(
                              MemoryForest.of(List.of("a"), window, uniform),
                              streams,
                              Replicates.IN_TURN)
                          .get(0)
                          .p()[1]
                      <= 0.05;
                })
            .count()
        / (double) forests;
  }
}
