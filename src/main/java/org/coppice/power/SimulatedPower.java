package org.coppice.power;

import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import org.apache.commons.rng.UniformRandomProvider;
import org.coppice.base.BadInput;
import org.coppice.base.Numbers;
import org.coppice.base.Replicates;
import org.coppice.base.Streams;
import org.coppice.simulation.Trend;
import org.coppice.space.Box;
import org.coppice.space.Grid;
import org.coppice.space.Points;
import org.coppice.space.Raster;
import org.coppice.space.Window;
import org.coppice.summary.Distances;
import org.coppice.summary.envelope.Deviation;
import org.coppice.summary.envelope.NullModel;

/**
 * The power of the toroidal shift test, by simulation (Rajala, Olhede and Murrell 2018, appendix
 * B). The first species is uniform, and the other's trees are independent with a density
 * proportional to the product over the first's trees of 1 + b exp(-d² / 2τ²).
 *
 * @param effect b
 * @param shifts for each simulated data set
 */
public record SimulatedPower(
    Box plot, double effect, double tau, Distances r, int shifts, double alpha)
    implements Serializable {
  /** The density is constant on cells of this many to τ, which widens the kernel by under 0.2%. */
  private static final double CELLS_PER_TAU = 5;

  /** Beyond so many τ, a factor is within 4e-5 b of 1. */
  private static final double REACH = 4.5;

  private static final double MAX_CELLS = 2e7;
  private static final int BATCH = 20;

  /**
   * Counts to simulate.
   *
   * @param best the distance of the pointwise test, one of {@code r}
   */
  public record Case(int species, int other, double best, Streams streams)
      implements Serializable {}

  /**
   * The shares of data sets that were rejected: at the best distance alone, and by the studentised
   * test over all distances.
   */
  public record Rate(double pointwise, double studentised) {}

  /** The rates of each case, from so many data sets. */
  public List<Rate> run(List<Case> cases, int datasets, Replicates replicates) {
    if (plot.area() * Math.pow(CELLS_PER_TAU / tau, 2) > MAX_CELLS) {
      throw new BadInput(
          "The plot "
              + plot
              + " is too large to simulate at power.range = "
              + Numbers.brief(2 * tau)
              + ". Set power.datasets = 0 for the formula alone.");
    }
    int batches = (datasets + BATCH - 1) / BATCH;
    int[][] rejected = new int[cases.size()][2];
    replicates.forEach(
        "power",
        Math.multiplyExact(cases.size(), batches),
        number -> {
          int[] counts = {0, 0, number / batches};
          int first = number % batches * BATCH;
          for (int dataset = first; dataset < Math.min(datasets, first + BATCH); dataset++) {
            test(cases.get(number / batches), dataset, counts);
          }
          return counts;
        },
        counts -> {
          rejected[counts[2]][0] += counts[0];
          rejected[counts[2]][1] += counts[1];
        });
    return Arrays.stream(rejected)
        .map(counts -> new Rate(counts[0] / (double) datasets, counts[1] / (double) datasets))
        .toList();
  }

  private void test(Case given, int dataset, int[] rejected) {
    UniformRandomProvider random = given.streams.with(dataset).generator();
    Window window = Window.of(plot);
    Points first = Trend.uniform(window, 1).binomial(given.species, 0, random);
    Points second = Trend.of(window, density(first)).binomial(given.other, 1, random);
    double[][] counts = NullModel.shiftedCounts(window, first, second, r, shifts, random);
    int best = Arrays.binarySearch(r.all(), given.best);
    rejected[0] += new Deviation(new double[][] {counts[best]}).p() <= alpha ? 1 : 0;
    rejected[1] += new Deviation(counts).p() <= alpha ? 1 : 0;
  }

  private Raster density(Points trees) {
    Grid grid = Grid.ofAbout(plot, Math.max(1e4, plot.area() * Math.pow(CELLS_PER_TAU / tau, 2)));
    double[] values = new double[grid.size()];
    // Starting from 1 over the mean product keeps that of dense trees within the range of a double.
    Arrays.fill(
        values,
        Math.exp(
            Math.max(
                -600,
                Math.min(600, -trees.size() / plot.area() * 2 * Math.PI * tau * tau * effect))));
    double[] across = new double[grid.nx()];
    for (int i = 0; i < trees.size(); i++) {
      double x = trees.x()[i];
      double y = trees.y()[i];
      int first = grid.column(x - REACH * tau);
      int last = grid.column(x + REACH * tau);
      for (int column = first; column <= last; column++) {
        across[column] = fall(grid.x(column + 0.5) - x);
      }
      for (int row = grid.row(y - REACH * tau); row <= grid.row(y + REACH * tau); row++) {
        double up = effect * fall(grid.y(row + 0.5) - y);
        int base = row * grid.nx();
        for (int column = first; column <= last; column++) {
          values[base + column] *= 1 + up * across[column];
        }
      }
    }
    return new Raster(grid, values);
  }

  private double fall(double distance) {
    return Math.exp(-distance * distance / (2 * tau * tau));
  }
}
