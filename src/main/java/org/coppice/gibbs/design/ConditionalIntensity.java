package org.coppice.gibbs.design;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.coppice.gibbs.CoefficientLayout;
import org.coppice.gibbs.FittedModel;
import org.coppice.regression.Block;
import org.coppice.space.Points;
import org.coppice.space.tile.Tile;

/**
 * The Papangelou conditional intensity of a fitted model, for prediction at any points. At one of
 * the trees it is that given all the others, as in the pseudolikelihood.
 */
public final class ConditionalIntensity {
  private ConditionalIntensity() {}

  /**
   * The intensity at each point of the tile's core. A point is a tree if its species, place and
   * mark are that tree's.
   */
  public static double[] at(FittedModel fitted, Tile tile, Points points) {
    int[] asTree =
        IntStream.range(0, points.size())
            .map(i -> find(tile.trees(), points, i, fitted.model().marked()))
            .toArray();
    int[] trees = Arrays.stream(asTree).filter(tree -> tree >= 0).distinct().toArray();
    int[] others = IntStream.range(0, points.size()).filter(i -> asTree[i] < 0).toArray();
    double[] values = new double[points.size()];
    double[] atTrees = new double[tile.trees().size()];
    CoefficientLayout layout = fitted.layout();
    for (Block block :
        DesignRows.of(
            fitted.community(), fitted.model(), tile, trees, points.select(others), species -> 0)) {
      double[] predictor = block.predictor(fitted.theta(), layout.coefficients(block.stratum()));
      for (int i = 0; i < block.rows(); i++) {
        if (block.isTree()[i]) {
          atTrees[block.source()[i]] = predictor[i];
        } else {
          values[others[block.source()[i]]] = predictor[i];
        }
      }
    }
    Arrays.setAll(values, i -> Math.exp(asTree[i] < 0 ? values[i] : atTrees[asTree[i]]));
    return values;
  }

  /**
   * Bisects trees that are in the order of {@link Points#sorted}. The result is -1 if none is this
   * point.
   */
  private static int find(Points trees, Points points, int i, boolean marked) {
    int low = 0;
    int high = trees.size() - 1;
    while (low <= high) {
      int tree = (low + high) >>> 1;
      double order = trees.species()[tree] - points.species()[i];
      order = order != 0 ? order : trees.x()[tree] - points.x()[i];
      order = order != 0 ? order : trees.y()[tree] - points.y()[i];
      order = order != 0 || !marked ? order : trees.mark()[tree] - points.mark()[i];
      if (order == 0) {
        return tree;
      }
      if (order < 0) {
        low = tree + 1;
      } else {
        high = tree - 1;
      }
    }
    return -1;
  }
}
