package org.coppice.inference;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.coppice.gibbs.DesignRows;
import org.coppice.gibbs.FittedModel;
import org.coppice.gibbs.Layout;
import org.coppice.gibbs.Regression;
import org.coppice.regression.Block;
import org.coppice.space.Box;
import org.coppice.space.Plot;
import org.coppice.space.Points;
import org.coppice.space.Tile;

/**
 * The rows of a tile's trees and of their partners, in the columns of the unknowns.
 *
 * @param rows for each tree of the tile; empty if it is not in the fit, or too far away to matter
 * @param odds lambda / rho
 */
record TreeRows(double[][] rows, double[] odds) {
  static TreeRows of(FittedModel fitted, Unknowns unknowns, double[] offsets, Tile tile) {
    Layout layout = fitted.layout();
    Points trees = tile.trees();
    Plot plot = fitted.community().plots().get(tile.plot());
    Box partners = Arrays.stream(tile.near()).reduce(Box.PLANE, Box::intersection);
    int[] chosen =
        IntStream.range(0, trees.size())
            .filter(
                i ->
                    partners.contains(trees.x()[i], trees.y()[i])
                        && Regression.inFit(plot, fitted.model(), trees.x()[i], trees.y()[i]))
            .toArray();
    TreeRows all = new TreeRows(new double[trees.size()][0], new double[trees.size()]);
    for (Block block :
        DesignRows.of(
            fitted.community(),
            fitted.model(),
            tile,
            chosen,
            Points.NONE,
            a -> offsets[layout.stratum(tile.plot(), a)])) {
      int[] columns = unknowns.columns()[block.stratum()];
      double[] predictor = block.predictor(fitted.theta(), layout.coefficients(block.stratum()));
      for (int i = 0; i < block.rows(); i++) {
        double[] row = new double[columns.length];
        for (int c = 0; c < row.length; c++) {
          row[c] = block.columns()[columns[c]][i];
        }
        all.rows[block.source()[i]] = row;
        all.odds[block.source()[i]] = Math.exp(predictor[i]);
      }
    }
    return all;
  }
}
