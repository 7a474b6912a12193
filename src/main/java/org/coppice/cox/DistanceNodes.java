package org.coppice.cox;

import java.io.Serializable;
import org.apache.commons.math3.analysis.integration.gauss.GaussIntegrator;
import org.apache.commons.math3.analysis.integration.gauss.GaussIntegratorFactory;
import org.coppice.space.SetCovariance;
import org.coppice.space.Window;

/**
 * Linear binning of pair distances, on {@code count + 1} nodes from 0 to the range. They are evenly
 * spaced in √r, so that they are finest where narrow kernels need them. A pair of trees is shared
 * between the two nodes around it, so a sum over nodes is exact for a curve that is straight
 * between them.
 */
public record DistanceNodes(double range, int count) implements Serializable {
  private static final int DIRECTIONS_PER_QUADRANT = 12;

  int nodes() {
    return count + 1;
  }

  /** The distance at a node, or between two. */
  double distance(double place) {
    return range * (place / count) * (place / count);
  }

  /** The inverse of {@link #distance}. */
  double place(double distance) {
    return count * Math.sqrt(distance / range);
  }

  /**
   * The measure |W|² dD(r) of section 4.1, shared among the nodes: the pairs of places in a window.
   */
  double[] exposure(Window window) {
    SetCovariance covariance = SetCovariance.of(window);
    GaussIntegratorFactory rules = new GaussIntegratorFactory();
    GaussIntegrator along = rules.legendre(3, 0, 1);
    GaussIntegrator around = rules.legendre(DIRECTIONS_PER_QUADRANT, 0, Math.PI / 2);
    double[] exposure = new double[nodes()];
    for (int b = 0; b < count; b++) {
      for (int k = 0; k < along.getNumberOfPoints(); k++) {
        double upper = along.getPoint(k);
        double r = distance(b + upper);
        double circle =
            2
                * r
                * around.integrate(
                    angle ->
                        covariance.overlap(r * Math.cos(angle), r * Math.sin(angle))
                            + covariance.overlap(-r * Math.cos(angle), r * Math.sin(angle)));
        double mass = along.getWeight(k) * circle * 2 * r / (b + upper);
        exposure[b] += (1 - upper) * mass;
        exposure[b + 1] += upper * mass;
      }
    }
    return exposure;
  }
}
