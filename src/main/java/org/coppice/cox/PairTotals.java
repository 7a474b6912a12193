package org.coppice.cox;

import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.coppice.base.Accumulator;
import org.coppice.intensity.LogLinearIntensity;
import org.coppice.linalg.MatrixProducts;
import org.coppice.space.Community;
import org.coppice.space.Points;
import org.coppice.space.Raster;
import org.coppice.space.index.GridIndex;
import org.coppice.space.tile.Buffer;
import org.coppice.space.tile.Forest;
import org.coppice.space.tile.Tile;
import org.jspecify.annotations.Nullable;

/**
 * Binned pair counts for the composite likelihood: for each pair of species, the sum of the weights
 * h = 1 / (ρ_i ρ_j) of equation 13 at each node. Trees at one and the same place are not a pair.
 */
final class PairTotals implements Accumulator<Tile, PairTotals> {
  private static final long serialVersionUID = 1L;
  private final transient @Nullable Community community;
  private final LogLinearIntensity intensity;
  private final DistanceNodes bins;

  /** A lower triangle by species, over unordered pairs of trees. */
  private final double[][][] totals;

  private final double[] weights;
  private final double[] squares;

  private PairTotals(Community community, LogLinearIntensity intensity, DistanceNodes bins) {
    this.community = community;
    this.intensity = intensity;
    this.bins = bins;
    totals = new double[community.speciesCount()][][];
    Arrays.setAll(totals, i -> new double[i + 1][bins.nodes()]);
    weights = new double[totals.length];
    squares = new double[totals.length];
  }

  static PairTotals of(Forest forest, LogLinearIntensity intensity, DistanceNodes bins) {
    Community community = forest.community();
    return forest.fold(Buffer.of(bins.range()), () -> new PairTotals(community, intensity, bins));
  }

  /** The totals over ordered pairs, one tree of i and one of j. Not to be changed. */
  double[] of(int i, int j) {
    return i == j ? Arrays.stream(totals[i][i]).map(total -> 2 * total).toArray() : unordered(i, j);
  }

  private double[] unordered(int i, int j) {
    return totals[Math.max(i, j)][Math.min(i, j)];
  }

  /** Σ 1/ρ over a species' trees, whose expectation is the area. */
  double weight(int species) {
    return weights[species];
  }

  /** Σ 1/ρ² over a species' trees. */
  double squaredWeight(int species) {
    return squares[species];
  }

  /** Trees in the order of their index. */
  private record Weighted(GridIndex cells, int[] species, double[] weight) {}

  private Weighted weighted(Points trees, int plot) {
    List<Raster> maps = Objects.requireNonNull(community).plots().get(plot).covariates();
    GridIndex cells = new GridIndex(trees, bins.range());
    int[] species = Arrays.stream(cells.index()).map(k -> trees.species()[k]).toArray();
    double[] weight = new double[species.length];
    Arrays.setAll(
        weight, k -> 1 / intensity.at(species[k], plot, maps, cells.x()[k], cells.y()[k]));
    return new Weighted(cells, species, weight);
  }

  @Override
  public void add(Tile tile) {
    Weighted owned = weighted(tile.trees().filter(tile::owns), tile.plot());
    Weighted around = weighted(tile.trees().filter(k -> !tile.owns(k)), tile.plot());
    double[][][] rows = new double[totals.length][totals.length][];
    for (int i = 0; i < rows.length; i++) {
      for (int j = 0; j < rows.length; j++) {
        rows[i][j] = unordered(i, j);
      }
    }
    int[] found = new int[tile.trees().size()];
    for (int k = 0; k < owned.species.length; k++) {
      double x = owned.cells.x()[k];
      double y = owned.cells.y()[k];
      double weight = owned.weight[k];
      int species = owned.species[k];
      weights[species] += weight;
      squares[species] += weight * weight;
      spread(rows[species], x, y, weight, owned, found, owned.cells.near(x, y, k + 1, found));
      // The other tree's tile adds the other half.
      spread(rows[species], x, y, weight / 2, around, found, around.cells.near(x, y, 0, found));
    }
  }

  private void spread(
      double[][] row, double x, double y, double weight, Weighted others, int[] found, int count) {
    double[] xs = others.cells.x();
    double[] ys = others.cells.y();
    double perRoot = bins.place(1);
    int last = bins.count() - 1;
    for (int n = 0; n < count; n++) {
      int k = found[n];
      double squared = (xs[k] - x) * (xs[k] - x) + (ys[k] - y) * (ys[k] - y);
      if (squared > 0) {
        double place = perRoot * Math.sqrt(Math.sqrt(squared));
        int node = Math.min(last, (int) place);
        double both = weight * others.weight[k];
        double upper = both * (place - node);
        double[] total = row[others.species[k]];
        total[node] += both - upper;
        total[node + 1] += upper;
      }
    }
  }

  @Override
  public void merge(PairTotals later) {
    for (int i = 0; i < totals.length; i++) {
      weights[i] += later.weights[i];
      squares[i] += later.squares[i];
      for (int j = 0; j <= i; j++) {
        MatrixProducts.add(totals[i][j], 1, later.totals[i][j], 0, bins.nodes());
      }
    }
  }
}
