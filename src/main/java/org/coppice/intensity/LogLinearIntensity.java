package org.coppice.intensity;

import java.io.Serializable;
import java.util.List;
import org.coppice.gibbs.CoefficientLayout;
import org.coppice.gibbs.FittedModel;
import org.coppice.gibbs.Model;
import org.coppice.space.Community;
import org.coppice.space.Raster;

/**
 * The mean intensities ρ_i(u) = exp(β_i0 + Σ β_il z_l(u)) of equation 1.
 *
 * @param intercepts by species, then plot; minus infinity where a plot lacks the species
 * @param slopes by species, then covariate, on the data's scale
 */
public record LogLinearIntensity(double[][] intercepts, double[][] slopes) implements Serializable {
  public double at(int species, int plot, List<Raster> covariates, double x, double y) {
    double sum = intercepts[species][plot];
    for (int c = 0; c < covariates.size(); c++) {
      sum += slopes[species][c] * covariates.get(c).at(x, y);
    }
    return Math.exp(sum);
  }

  /** The Gibbs model without interactions that has these intensities. */
  public FittedModel asPoisson(Community community) {
    Model none = new Model(List.of(), false, 0);
    CoefficientLayout layout = CoefficientLayout.of(community, none);
    double[] theta = new double[layout.size()];
    for (int s = 0; s < slopes.length; s++) {
      for (int plot = 0; plot < intercepts[s].length; plot++) {
        theta[layout.intercept(plot, s)] = intercepts[s][plot];
      }
      for (int c = 0; c < slopes[s].length; c++) {
        theta[layout.covariate(c, s)] = slopes[s][c];
      }
    }
    return new FittedModel(community, none, theta);
  }
}
