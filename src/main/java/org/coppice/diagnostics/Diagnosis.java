package org.coppice.diagnostics;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.coppice.base.Capacity;
import org.coppice.gibbs.design.MarkSample;
import org.coppice.space.Grid;
import org.coppice.space.Raster;
import org.coppice.space.tile.Forest;

/** The diagnostics of a Gibbs fit: its AUC, intensity maps and residual maps. */
public record Diagnosis(List<Score> scores, List<Maps> maps) {
  /**
   * One species' AUCs, each NaN if it is not available, and the number of trees that they rest on.
   */
  public record Score(
      int species, long trees, double auc, double poisson, double heldOut, double poissonHeldOut) {}

  /**
   * One species in one plot: its conditional intensity in trees per unit of area, and its smoothed
   * residuals.
   */
  public record Maps(int plot, int species, Raster intensity, Raster residual) {}

  /**
   * Evaluates a fit beside the covariates-only model.
   *
   * @param bandwidth of the residuals' kernel, for each plot
   */
  public static Diagnosis of(
      Forest forest,
      FoldModels gibbs,
      FoldModels poisson,
      List<EvaluationGrid> canvases,
      Conditioning given,
      double[] bandwidth) {
    long trees = forest.community().trees();
    boolean few = Capacity.isSmallCensus(trees) && forest.capacity().keepsTreesInDriver(trees);
    return of(forest, gibbs, poisson, canvases, given, bandwidth, few);
  }

  /** The same, given whether the trees' values come to the driver or are summed in the tiles. */
  static Diagnosis of(
      Forest forest,
      FoldModels gibbs,
      FoldModels poisson,
      List<EvaluationGrid> canvases,
      Conditioning given,
      double[] bandwidth,
      boolean few) {
    boolean marked = gibbs.fitted().model().marked();
    // Trees have their own marks, so cells must have like ones for a fair comparison. A map is
    // easier to read at one mark.
    double[][] marks = marked ? MarkSample.of(forest) : new double[0][];
    double[][] medians =
        Arrays.stream(marks)
            .map(own -> own.length == 0 ? own : new double[] {own[own.length / 2]})
            .toArray(double[][]::new);
    Evaluation full =
        new Evaluation(new Surfaces(gibbs, canvases, Conditioning.ALL, marks), forest, few);
    Evaluation scored =
        given == Conditioning.ALL
            ? full
            : new Evaluation(new Surfaces(gibbs, canvases, given, marks), forest, few);
    List<List<Surface>> drawn =
        marked ? new Surfaces(gibbs, canvases, given, medians).on(forest, few) : scored.surfaces();
    Evaluation plain =
        new Evaluation(
            new Surfaces(poisson, canvases, Conditioning.ALL, new double[0][]), forest, few);
    List<SmoothedResiduals> residuals =
        IntStream.range(0, canvases.size())
            .mapToObj(plot -> new SmoothedResiduals(canvases.get(plot), bandwidth[plot]))
            .toList();
    List<Score> scores = new ArrayList<>();
    List<Maps> maps = new ArrayList<>();
    for (int species = 0; species < drawn.size(); species++) {
      scores.add(
          new Score(
              species,
              full.trees(species),
              scored.ranks(species).fitted().mean(),
              plain.ranks(species).fitted().mean(),
              scored.ranks(species).heldOut().mean(),
              plain.ranks(species).heldOut().mean()));
      for (Surface surface : drawn.get(species)) {
        int plot = surface.plot();
        maps.add(
            new Maps(
                plot,
                species,
                intensity(surface, canvases.get(plot).grid()),
                full.residuals(plot, species, residuals.get(plot))));
      }
    }
    return new Diagnosis(scores, maps);
  }

  private static Raster intensity(Surface surface, Grid grid) {
    double[] values = new double[grid.size()];
    Arrays.fill(values, Double.NaN);
    for (int place = 0; place < surface.size(); place++) {
      if (!surface.isTree(place)) {
        values[surface.cell()[place]] = Math.exp(surface.fitted()[place]);
      }
    }
    return new Raster(grid, values);
  }
}
