package org.coppice.cox;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiPredicate;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.coppice.linalg.MatrixProducts;
import org.coppice.scoring.QuadraticModel;
import org.coppice.space.Community;
import org.coppice.space.Plot;

/**
 * The sufficient statistics of the composite likelihood: the binned pairs of trees. Plots that lack
 * a species do not count for its pairs.
 */
final class ObservedPairs {
  private final DistanceNodes bins;
  private final double[][][] observed;
  private final double[][][] exposure;
  private final long[] trees;
  private final double[] density;
  private final boolean[] usable;
  private final double[] noise;
  private final double[] balance;

  /** Takes each plot's {@link DistanceNodes#exposure}, and the species that are to be left out. */
  ObservedPairs(
      Community community,
      DistanceNodes bins,
      PairTotals totals,
      List<double[]> exposures,
      IntPredicate leftOut) {
    this.bins = bins;
    int size = community.speciesCount();
    observed = new double[size][size][];
    exposure = new double[size][size][];
    trees = IntStream.range(0, size).mapToLong(community::trees).toArray();
    noise = new double[size];
    usable = new boolean[size];
    density = new double[size];
    balance = new double[size];
    Map<List<Integer>, double[]> byPlots = new HashMap<>();
    for (int i = 0; i < size; i++) {
      double area =
          shared(community, i, i).stream()
              .mapToDouble(plot -> community.plots().get(plot).window().area())
              .sum();
      density[i] = trees[i] / area;
      // Kish's effective number: a few trees where the intensity is tiny can outweigh all others.
      usable[i] =
          !leftOut.test(i)
              && totals.weight(i) * totals.weight(i) / totals.squaredWeight(i)
                  > CoxFitter.MIN_TREES - 1e-6;
      noise[i] = totals.squaredWeight(i) / area;
      balance[i] = totals.weight(i) / area;
      for (int j = 0; j < size; j++) {
        observed[i][j] = totals.of(i, j);
        exposure[i][j] =
            byPlots.computeIfAbsent(
                shared(community, i, j),
                plots -> {
                  double[] sum = new double[bins.nodes()];
                  plots.forEach(
                      plot -> MatrixProducts.add(sum, 1, exposures.get(plot), 0, sum.length));
                  return sum;
                });
      }
    }
  }

  private ObservedPairs(ObservedPairs all, int i) {
    bins = all.bins;
    observed = new double[][][] {{all.observed[i][i]}};
    exposure = new double[][][] {{all.exposure[i][i]}};
    trees = new long[] {all.trees[i]};
    density = new double[] {all.density[i]};
    usable = new boolean[] {all.usable[i]};
    noise = new double[] {all.noise[i]};
    balance = new double[] {all.balance[i]};
  }

  /** The pairs within one species, which becomes species 0. */
  ObservedPairs only(int species) {
    return new ObservedPairs(this, species);
  }

  /** A matrix with 1 for each wanted pair of species that has {@link #enough} trees. */
  double[][] ones(BiPredicate<Integer, Integer> wanted) {
    return IntStream.range(0, size())
        .mapToObj(
            i ->
                IntStream.range(0, size())
                    .mapToDouble(j -> wanted.test(i, j) && enough(i, j) ? 1 : 0)
                    .toArray())
        .toArray(double[][]::new);
  }

  private static List<Integer> shared(Community community, int i, int j) {
    List<Plot> plots = community.plots();
    return IntStream.range(0, plots.size())
        .filter(p -> plots.get(p).counts()[i] > 0 && plots.get(p).counts()[j] > 0)
        .boxed()
        .toList();
  }

  DistanceNodes bins() {
    return bins;
  }

  int size() {
    return trees.length;
  }

  long trees() {
    return Arrays.stream(trees).sum();
  }

  /** Whether both species have enough trees in effect, and share a plot. */
  boolean enough(int i, int j) {
    return usable[i] && usable[j] && exposure[i][j][0] > 0;
  }

  /** The weighted pairs at each node. */
  double[] observed(int i, int j) {
    return observed[i][j];
  }

  /** What {@link #observed} is expected to be where g = 1. */
  double[] exposure(int i, int j) {
    return exposure[i][j];
  }

  /** The trees in a unit of area. */
  double density(int species) {
    return density[species];
  }

  /**
   * The mean of 1/ρ over the area: the spectrum that the weighted trees would have without
   * clustering.
   */
  double noise(int species) {
    return noise[species];
  }

  /** Σ 1/ρ over the trees, as a share of its expectation. */
  double balance(int species) {
    return balance[species];
  }

  /** Minus equation 13 for a curve g at the nodes, measured from its value at g = 1. */
  double misfit(int i, int j, double[] g) {
    double[] weights = observed[i][j];
    double[] measure = exposure[i][j];
    double sum = 0;
    for (int b = 0; b < g.length; b++) {
      sum += measure[b] * (g[b] - 1) - (weights[b] == 0 ? 0 : weights[b] * Math.log(g[b]));
    }
    return sum;
  }

  /** Adds the derivatives of {@code weight} times the {@link #misfit}. */
  void expand(
      QuadraticModel sums,
      int i,
      int j,
      double weight,
      double[] g,
      List<QuadraticModel.Slope> slopes) {
    double[] expected = new double[g.length];
    for (int b = 0; b < g.length; b++) {
      expected[b] = exposure[i][j][b] * g[b];
    }
    sums.add(weight, observed[i][j], expected, slopes);
  }
}
