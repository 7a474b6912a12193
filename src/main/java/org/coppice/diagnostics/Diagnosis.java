package org.coppice.diagnostics;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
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
    boolean marked = gibbs.fitted().model().marked();
    // Trees have their own marks, so cells must have like ones for a fair comparison. A map is
    // easier to read at one mark.
    double[][] marks = marked ? MarkSample.of(forest) : new double[0][];
    double[][] medians =
        Arrays.stream(marks)
            .map(own -> own.length == 0 ? own : new double[] {own[own.length / 2]})
            .toArray(double[][]::new);
    List<List<Surface>> full = new Surfaces(gibbs, canvases, Conditioning.ALL, marks).on(forest);
    List<List<Surface>> scored =
        given == Conditioning.ALL ? full : new Surfaces(gibbs, canvases, given, marks).on(forest);
    List<List<Surface>> drawn =
        marked ? new Surfaces(gibbs, canvases, given, medians).on(forest) : scored;
    List<List<Surface>> plain =
        new Surfaces(poisson, canvases, Conditioning.ALL, new double[0][]).on(forest);
    List<SmoothedResiduals> residuals =
        IntStream.range(0, canvases.size())
            .mapToObj(plot -> new SmoothedResiduals(canvases.get(plot), bandwidth[plot]))
            .toList();
    List<Score> scores = new ArrayList<>();
    List<Maps> maps = new ArrayList<>();
    for (int species = 0; species < full.size(); species++) {
      long trees =
          full.get(species).stream()
              .flatMapToInt(surface -> Arrays.stream(surface.cell()))
              .filter(cell -> cell < 0)
              .count();
      scores.add(
          new Score(
              species,
              trees,
              Auc.fitted(scored.get(species), canvases),
              Auc.fitted(plain.get(species), canvases),
              Auc.heldOut(scored.get(species), canvases, gibbs.folds()),
              Auc.heldOut(plain.get(species), canvases, poisson.folds())));
      for (int k = 0; k < full.get(species).size(); k++) {
        Surface surface = full.get(species).get(k);
        maps.add(
            new Maps(
                surface.plot(),
                species,
                intensity(drawn.get(species).get(k), canvases.get(surface.plot()).grid()),
                residuals.get(surface.plot()).of(surface)));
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
