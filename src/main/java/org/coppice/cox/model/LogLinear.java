package org.coppice.cox.model;

import java.io.Serializable;
import java.util.List;
import org.coppice.space.Raster;

/**
 * The mean intensities ρ_i(u) = exp(β_i0 + Σ β_il z_l(u)) of equation 1.
 *
 * @param intercepts by species, then plot; minus infinity where a plot lacks the species
 * @param slopes by species, then covariate, on the data's scale
 */
public record LogLinear(double[][] intercepts, double[][] slopes) implements Serializable {
  /** The intensity at a point, which is NaN where a covariate has no value. */
  public double at(int species, int plot, List<Raster> covariates, double x, double y) {
    double sum = intercepts[species][plot];
    for (int c = 0; c < covariates.size(); c++) {
      sum += slopes[species][c] * covariates.get(c).at(x, y);
    }
    return Math.exp(sum);
  }
}
