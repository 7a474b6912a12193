package org.coppice.shotnoise;

import java.io.Serializable;
import java.util.List;

/**
 * The second-order parameters of a product-shot-noise Cox process. Species i has the random
 * intensity ρ_i S_i F_i (equation 8); the mean intensities ρ are given apart.
 *
 * @param xi {@code xi[l][i]} is the effect of the parents of l on species i, at least −1. The
 *     diagonal is 0, as is the row of a species without clustering
 */
public record ShotNoise(List<Clustering> species, double[][] xi) implements Serializable {
  /** Species that have no effect on one another. */
  public static ShotNoise independent(List<Clustering> species) {
    return new ShotNoise(List.copyOf(species), new double[species.size()][species.size()]);
  }

  public int size() {
    return species.size();
  }
}
