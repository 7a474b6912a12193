package org.coppice.calls.residual;

import java.util.List;
import org.coppice.calls.lattice.Fields;

/**
 * One species' conditional intensity in a panel that has some of its trees, in trees for a whole
 * cell. It sums to their number.
 *
 * @param cells for a new tree in each cell
 * @param trees for each tree, with that tree taken away
 */
public record FittedIntensity(float[] cells, double[] trees) {
  /** No cell exceeds every tree by more than this on the log scale: the fit knows no such value. */
  private static final double BEYOND_TREES = 2;

  /** A cell this far below the highest on the log scale is as good as empty. */
  private static final double LOWEST = -20;

  public static FittedIntensity of(OwnTerms terms, OwnModel model) {
    int[] covered = terms.covered();
    int[] treeCells = terms.panel().cells(model.species());
    double[] atCells = new double[covered.length];
    double[] atTrees = new double[treeCells.length];
    List<OwnTerms.Term> predictors = terms.of(model.formula());
    for (int j = 0; j < predictors.size(); j++) {
      predictors.get(j).add(model.slopes()[j], covered, false, atCells);
      predictors.get(j).add(model.slopes()[j], treeCells, true, atTrees);
    }
    double top = Double.NEGATIVE_INFINITY;
    for (double value : atTrees) {
      top = Math.max(top, value + BEYOND_TREES);
    }
    float[] cells = new float[terms.cover().length];
    for (int i = 0; i < covered.length; i++) {
      // Far from a rare species' trees, whole runs of cells have one value.
      cells[covered[i]] =
          i > 0 && atCells[i] == atCells[i - 1]
              ? cells[covered[i - 1]]
              : (float) shareOf(top, atCells[i]);
    }
    float scale = (float) (atTrees.length / Fields.dot(cells, terms.cover()));
    for (int u = 0; u < cells.length; u++) {
      cells[u] *= scale;
    }
    for (int i = 0; i < atTrees.length; i++) {
      atTrees[i] = scale * shareOf(top, atTrees[i]);
    }
    return new FittedIntensity(cells, atTrees);
  }

  private static double shareOf(double top, double log) {
    return log < top ? Math.exp(log - top < LOWEST ? LOWEST : log - top) : 1;
  }
}
