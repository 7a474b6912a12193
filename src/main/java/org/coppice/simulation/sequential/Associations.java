package org.coppice.simulation.sequential;

import java.io.Serializable;

/**
 * How newcomers respond to their neighbours in MultiSPA (Song, Fortin and Gonzalez).
 *
 * @param eta the response of a newcomer of species i to species j, as {@code eta[i][j]}, between -1
 *     and 1
 * @param radii for each species of newcomer
 * @param saturations for each species of newcomer, the most neighbours of any one species that
 *     count
 */
public record Associations(double[][] eta, double[] radii, int[] saturations)
    implements Serializable {
  /** The log of eq. 1: the factor that one neighbour gives. */
  double logFactor(int newcomer, int neighbour) {
    double association = eta[newcomer][neighbour];
    return Math.signum(association) * Math.log1p(Math.tan(Math.PI * Math.abs(association) / 2));
  }
}
