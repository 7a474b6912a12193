package org.coppice.simulation;

import org.coppice.space.Community;

/** Processes without habitat, for tests. */
public final class Uniform {
  private Uniform() {}

  /** Constant intensities under which the community's counts are the expected ones. */
  public static Intensities intensities(Community community) {
    double[][] slopes = new double[community.speciesCount()][community.covariates().size()];
    return Intensities.logLinear(
            community, new double[community.plots().size()][community.speciesCount()], slopes)
        .withSlopes(slopes);
  }
}
