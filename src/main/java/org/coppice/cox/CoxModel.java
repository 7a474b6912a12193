package org.coppice.cox;

import org.coppice.gibbs.FittedModel;
import org.coppice.shotnoise.ShotNoise;
import org.coppice.simulation.Intensities;
import org.coppice.simulation.PointProcess;
import org.coppice.simulation.ShotNoiseProcess;

/**
 * The parameters of a Cox model that are needed to simulate from it.
 *
 * @param trend the plots and the mean intensities, as a Gibbs model without interactions
 */
public record CoxModel(FittedModel trend, ShotNoise noise) {
  public PointProcess process() {
    return new ShotNoiseProcess(Intensities.of(trend), noise);
  }
}
