package org.coppice.inference.robust;

import java.util.Arrays;
import org.coppice.base.Accumulator;
import org.coppice.gibbs.CoefficientLayout;
import org.coppice.inference.robust.SpeciesEquations.Projection;
import org.coppice.linalg.VectorKernels;
import org.coppice.regression.Block;
import org.coppice.regression.Design;

/** One pass over the rows, for the {@link CellScores} of each species' profiled equations. */
final class ProjectedScores implements Accumulator<Block, ProjectedScores> {
  private static final long serialVersionUID = 1L;

  private final transient WorkingModel model;
  private final transient Projection[] projections;
  private final transient boolean cross;
  private final CellScores scores;

  private ProjectedScores(
      WorkingModel model, Projection[] projections, boolean cross, BlockCells cells) {
    this.model = model;
    this.projections = projections;
    this.cross = cross;
    scores = new CellScores(cells);
  }

  /** The scores of all cross columns, or else of the own columns. A group is a species. */
  static CellScores of(
      Design design,
      WorkingModel model,
      JointEquations equations,
      boolean cross,
      BlockCells cells) {
    CoefficientLayout layout = model.layout();
    Projection[] projections = new Projection[layout.species().size()];
    for (int a : model.species()) {
      projections[a] = cross ? equations.of(a).ofForward(layout) : equations.of(a).ofOwn(layout);
    }
    return design.blocks().fold(() -> new ProjectedScores(model, projections, cross, cells)).scores;
  }

  @Override
  public void add(Block block) {
    if (!model.fits(block.stratum())) {
      return;
    }
    int a = model.layout().speciesOf(block.stratum());
    int plot = model.layout().plotOf(block.stratum());
    WorkingModel.Fitted rows = model.fit(block, cross);
    double[][] plain = cross ? rows.forward() : rows.own();
    double[][] projected = new double[plain.length][];
    Arrays.setAll(
        projected,
        x -> {
          double[] sum =
              VectorKernels.combine(
                  rows.own(),
                  projections[a].slopes()[x],
                  projections[a].offsets()[plot][x],
                  block.rows());
          VectorKernels.addScaled(sum, 1, plain[x]);
          return sum;
        });
    scores.add(
        new CellScores.Rows(
            a, plot, block.x(), block.y(), projected, rows.residuals(), rows.variances()));
  }

  @Override
  public void merge(ProjectedScores later) {
    scores.merge(later.scores);
  }
}
