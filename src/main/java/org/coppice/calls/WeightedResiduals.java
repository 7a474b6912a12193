package org.coppice.calls;

import org.coppice.calls.lattice.Lattice;
import org.coppice.calls.lattice.LatticeTrees;
import org.coppice.calls.lattice.PlotCells;

/**
 * A species with the weight h = 1 / sqrt(1 + intensity / its mean in the plot) on its residuals. As
 * with Pearson residuals (Baddeley et al. 2005), this evens out their variance, so that the chance
 * overlap of two dense clusters does not drown what all other trees show. Adding 1 keeps a lone
 * tree from doing the same.
 *
 * @param trees with their weights
 * @param intensity the expected number of trees in each cell, given the others
 * @param weights h at each cell, and at each tree with that tree taken away
 */
record WeightedResiduals(LatticeTrees trees, float[] intensity, OwnTerm weights) {
  static WeightedResiduals of(Lattice lattice, LatticeTrees trees, OwnModel model) {
    OwnTerm density = model.density();
    OwnTerm weights = density.copy();
    float[] intensity = OwnTerm.times(density.cells(), lattice.cover());
    for (PlotCells panel : lattice.panels()) {
      double area = 0;
      for (int u = panel.first(); u < panel.end(); u++) {
        area += lattice.cover()[u];
      }
      float spacing = (float) (area / Math.max(1, trees.count(panel)));
      weigh(weights.cells(), panel.first(), panel.end(), spacing);
      weigh(weights.trees(), trees.from(panel), trees.to(panel), spacing);
      balance(intensity, weights, trees, panel);
    }
    return new WeightedResiduals(trees.weighted(weights.trees()), intensity, weights);
  }

  private static void weigh(float[] densities, int from, int to, float cellsPerTree) {
    for (int i = from; i < to; i++) {
      densities[i] = 1 / (float) Math.sqrt(1 + densities[i] * cellsPerTree);
    }
  }

  /**
   * Scales a plot's intensity so that its weighted residuals sum to 0. Like models err alike, and
   * in a small plot the product of two such errors would pass for attraction.
   */
  private static void balance(
      float[] intensity, OwnTerm weights, LatticeTrees trees, PlotCells panel) {
    double observed = 0;
    for (int i = trees.from(panel), last = trees.to(panel); i < last; i++) {
      observed += weights.trees()[i];
    }
    double expected = 0;
    for (int u = panel.first(); u < panel.end(); u++) {
      expected += intensity[u] * weights.cells()[u];
    }
    float scale = expected > 0 ? (float) (observed / expected) : 0;
    for (int u = panel.first(); u < panel.end(); u++) {
      intensity[u] *= scale;
    }
  }

  /** The expected weight of trees in each cell. */
  float[] mass() {
    return OwnTerm.times(intensity, weights.cells());
  }
}
