package org.coppice.intensity;

import java.util.List;
import java.util.Objects;
import org.coppice.base.Accumulator;
import org.coppice.linalg.MatrixProducts;
import org.coppice.space.Community;
import org.coppice.space.Points;
import org.coppice.space.Raster;
import org.coppice.space.tile.Buffer;
import org.coppice.space.tile.Forest;
import org.coppice.space.tile.Tile;
import org.jspecify.annotations.Nullable;

/**
 * The sum of each covariate, less its plot's centre, over each species' trees: all that equation 11
 * needs of them.
 */
public final class CovariateTotals implements Accumulator<Tile, CovariateTotals> {
  private static final long serialVersionUID = 1L;
  private final transient @Nullable Community community;
  private final double[][] centres;
  private final double[][] totals;

  private CovariateTotals(Community community, double[][] centres) {
    this.community = community;
    this.centres = centres;
    totals = new double[community.speciesCount()][community.covariates().size()];
  }

  /** By species, then covariate. */
  public static double[][] of(Forest forest, List<CovariateQuadrature> plots) {
    Community community = forest.community();
    double[][] centres = plots.stream().map(CovariateQuadrature::centres).toArray(double[][]::new);
    return community.covariates().isEmpty()
        ? new double[community.speciesCount()][0]
        : forest.fold(Buffer.of(0), () -> new CovariateTotals(community, centres)).totals;
  }

  @Override
  public void add(Tile tile) {
    List<Raster> maps = Objects.requireNonNull(community).plots().get(tile.plot()).covariates();
    Points trees = tile.trees();
    for (int k = 0; k < trees.size(); k++) {
      for (int c = 0; c < maps.size() && tile.owns(k); c++) {
        totals[trees.species()[k]][c] +=
            maps.get(c).at(trees.x()[k], trees.y()[k]) - centres[tile.plot()][c];
      }
    }
  }

  @Override
  public void merge(CovariateTotals later) {
    for (int s = 0; s < totals.length; s++) {
      MatrixProducts.add(totals[s], 1, later.totals[s], 0, totals[s].length);
    }
  }
}
