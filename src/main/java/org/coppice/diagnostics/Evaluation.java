package org.coppice.diagnostics;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.coppice.space.Raster;
import org.coppice.space.tile.Forest;

/**
 * A model's evaluation on a forest: its surfaces at the cells, and sums over the trees. A few trees
 * come to the driver with the cells. Many are summed in their tiles, in a second pass that is given
 * the ranked cells.
 */
final class Evaluation {
  /** What the places of one surface add up to. */
  private record Totals(
      int plot, int species, long trees, Auc.Sum ranks, SmoothedResiduals.Terms residuals)
      implements Serializable {
    static Totals of(Surface surface, List<Auc> aucs, List<EvaluationGrid> canvases) {
      return new Totals(
          surface.plot(),
          surface.species(),
          IntStream.range(0, surface.size()).filter(surface::isTree).count(),
          aucs.get(surface.species()).of(surface),
          SmoothedResiduals.Terms.of(surface, canvases.get(surface.plot())));
    }
  }

  private record Stratum(int plot, int species) {}

  private final List<EvaluationGrid> canvases;
  private final List<List<Surface>> surfaces;
  private final long[] trees;
  private final Auc.Sum[] ranks;
  private final Map<Stratum, SmoothedResiduals.Sums> residuals = new HashMap<>();

  Evaluation(Surfaces model, Forest forest, boolean treesInDriver) {
    List<EvaluationGrid> grids = model.canvases();
    canvases = grids;
    surfaces = model.on(forest, treesInDriver);
    trees = new long[surfaces.size()];
    ranks = new Auc.Sum[surfaces.size()];
    Arrays.fill(ranks, Auc.Sum.NONE);
    List<Auc> aucs = new ArrayList<>();
    surfaces.forEach(own -> aucs.add(new Auc(own, grids, model.predictor().folds())));
    surfaces.forEach(own -> own.forEach(surface -> add(Totals.of(surface, aucs, grids))));
    if (!treesInDriver) {
      model.atTrees(forest, surface -> Totals.of(surface, aucs, grids), this::add);
    }
  }

  private void add(Totals totals) {
    trees[totals.species] += totals.trees;
    ranks[totals.species] = ranks[totals.species].plus(totals.ranks);
    sums(totals.plot, totals.species).add(totals.residuals);
  }

  private SmoothedResiduals.Sums sums(int plot, int species) {
    return residuals.computeIfAbsent(
        new Stratum(plot, species), key -> new SmoothedResiduals.Sums(canvases.get(plot)));
  }

  /** For each species, its surface in each plot that has it. */
  List<List<Surface>> surfaces() {
    return surfaces;
  }

  /** The trees of a species that are in the fit. */
  long trees(int species) {
    return trees[species];
  }

  Auc.Sum ranks(int species) {
    return ranks[species];
  }

  Raster residuals(int plot, int species, SmoothedResiduals smoother) {
    return smoother.of(sums(plot, species));
  }
}
