package org.coppice.simulation;

import java.io.Serializable;
import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.distribution.ContinuousSampler;
import org.apache.commons.rng.sampling.distribution.ZigguratSampler;
import org.coppice.base.BadInput;
import org.coppice.base.Numbers;
import org.coppice.space.Box;
import org.coppice.space.Fourier;
import org.coppice.space.Grid;

/**
 * A stationary Gaussian field of variance 1 on cells over a box, by circulant embedding (Wood and
 * Chan 1994).
 */
final class GaussianField implements Serializable {
  private static final long serialVersionUID = 1L;

  /** The torus is so much larger than the box that the correlation round the back is below this. */
  private static final double NEGLIGIBLE = 1e-4;

  private static final double CELLS_TO_HALF = 8;
  private static final double MAX_CELLS = 16_000_000;

  /**
   * Beyond this many cells in the box, they grow, until there are only two to the half distance.
   */
  private static final double USUAL_CELLS = 1_000_000;

  private final Grid grid;
  private final int nx;
  private final int ny;
  private final double[] roots;

  /** A field with this correlation, which falls with distance. */
  GaussianField(Box box, DoubleUnaryOperator correlation) {
    double half = LevelCrossing.to(0.5, correlation, box.diagonal());
    double reach = LevelCrossing.to(NEGLIGIBLE, correlation, half);
    double side =
        Math.min(half / 2, Math.max(half / CELLS_TO_HALF, Math.sqrt(box.area() / USUAL_CELLS)));
    double columns = Math.ceil(box.width() / side);
    double rows = Math.ceil(box.height() / side);
    double margin = Math.ceil(reach / side);
    if ((Math.max(columns, margin) + margin) * (Math.max(rows, margin) + margin) > MAX_CELLS) {
      throw new BadInput(
          "The field's correlation halves in "
              + Numbers.brief(half)
              + ", so the window "
              + box
              + " needs more than "
              + Numbers.brief(MAX_CELLS)
              + " cells. Give a larger simulate.lgcp.scale or a smaller window.");
    }
    grid =
        new Grid(
            new Box(box.xmin(), box.xmin() + columns * side, box.ymin(), box.ymin() + rows * side),
            (int) columns,
            (int) rows);
    nx = Fourier.fastSize((int) (Math.max(columns, margin) + margin));
    ny = Fourier.fastSize((int) (Math.max(rows, margin) + margin));
    roots =
        new Fourier(nx, ny)
            .kernel((dx, dy) -> correlation.applyAsDouble(side * Math.sqrt(dx * dx + dy * dy)));
    // The cut at the back of the torus leaves some eigenvalues just below 0.
    Arrays.setAll(roots, k -> k % 2 == 0 ? Math.sqrt(Math.max(0, roots[k])) : 0);
  }

  Grid grid() {
    return grid;
  }

  /** A value for each cell of the grid. */
  double[] draw(UniformRandomProvider random) {
    ContinuousSampler normal = ZigguratSampler.NormalizedGaussian.of(random);
    double[] noise = new double[nx * ny];
    Arrays.setAll(noise, k -> normal.sample());
    double[] torus = new Fourier(nx, ny).convolve(noise, roots);
    double[] field = new double[grid.size()];
    for (int row = 0; row < grid.ny(); row++) {
      System.arraycopy(torus, row * nx, field, row * grid.nx(), grid.nx());
    }
    return field;
  }
}
