package org.coppice.cox.model;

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

  /** g_ij(r): equation 9 when i = j, and otherwise equation 10. */
  public double pairCorrelation(int i, int j, double r) {
    double exponent = 0;
    for (int l = 0; l < size(); l++) {
      double product = xi[l][i] * xi[l][j];
      if (product != 0) {
        exponent += product * species.get(l).cover() * species.get(l).overlap(r);
      }
    }
    double direct =
        i == j
            ? 1 + species.get(i).covariance(r)
            : (1 + xi[i][j] * species.get(i).overlap(r))
                * (1 + xi[j][i] * species.get(j).overlap(r));
    return direct * Math.exp(exponent);
  }
}
