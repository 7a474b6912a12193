package org.coppice.cox;

import org.coppice.gibbs.FittedModel;
import org.coppice.shotnoise.ShotNoise;
import org.coppice.simulation.Intensities;
import org.coppice.simulation.PointProcess;
import org.coppice.simulation.ShotNoiseProcess;

/**
 * All that is needed to draw patterns from a fit.
 *
 * @param trend the plots and the mean intensities, as a Gibbs model without interactions
 */
public record CoxModel(FittedModel trend, ShotNoise noise) {
  public PointProcess process() {
    return new ShotNoiseProcess(Intensities.of(trend), noise);
  }
}
