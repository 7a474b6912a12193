package org.coppice.space;

import java.io.Serializable;
import java.util.Arrays;
import java.util.List;

/**
 * A plot: one mapped region with its window and covariates. Trees of different plots are never
 * neighbours.
 *
 * @param name empty when the analysis has no plot column
 * @param counts the number of trees of each species
 * @param covariates in the order of {@link Community#covariates}
 */
public record Plot(String name, Window window, int[] counts, List<Raster> covariates)
    implements Serializable {
  public long trees() {
    return Arrays.stream(counts).asLongStream().sum();
  }

  /** Whether a point is in the analysis: inside the window, with a value of every covariate. */
  public boolean covers(double x, double y) {
    for (Raster covariate : covariates) {
      if (Double.isNaN(covariate.at(x, y))) {
        return false;
      }
    }
    return window.contains(x, y);
  }
}
