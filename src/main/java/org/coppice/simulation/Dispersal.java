package org.coppice.simulation;

import java.io.Serializable;
import java.util.Arrays;
import org.coppice.shotnoise.Clustering;

/**
 * A species' dispersal kernel as a table, cut where it has fallen to 1e-4 of its peak. The mass
 * that is kept is that of the table itself, so a sampler can restore the rest exactly.
 */
final class Dispersal implements Serializable {
  private static final long serialVersionUID = 1L;
  private static final double CUT = 1e-4;
  private static final int INTERVALS = 4096;

  private final Clustering clustering;
  private final double reach;
  private final double halfWidth;
  private final double[] shares = new double[INTERVALS + 1];
  private final double mass;

  Dispersal(Clustering clustering) {
    this.clustering = clustering;
    reach = LevelCrossing.to(CUT, clustering::profile, clustering.omega());
    halfWidth = LevelCrossing.to(0.5, clustering::profile, clustering.omega());
    Arrays.setAll(shares, i -> clustering.profile(reach * i / INTERVALS));
    double moment = 0;
    for (int i = 0; i < INTERVALS; i++) {
      moment += shares[i] * (i / 2.0 + 1 / 6.0) + shares[i + 1] * (i / 2.0 + 1 / 3.0);
    }
    mass = 2 * Math.PI * clustering.peak() * moment * Math.pow(reach / INTERVALS, 2);
  }

  double kappa() {
    return clustering.kappa();
  }

  double cover() {
    return clustering.cover();
  }

  double reach() {
    return reach;
  }

  /** The distance at which the density has halved. */
  double halfWidth() {
    return halfWidth;
  }

  /** The integral of the density up to its reach. */
  double mass() {
    return mass;
  }

  /** The density at a distance, as a share of its peak. */
  double share(double distance) {
    double place = distance / reach * INTERVALS;
    if (place >= INTERVALS) {
      return 0;
    }
    int i = (int) place;
    return shares[i] + (place - i) * (shares[i + 1] - shares[i]);
  }
}
