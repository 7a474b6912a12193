package org.coppice.shotnoise;

import java.io.Serializable;

/**
 * The cluster parameters of one species in a shot-noise process: the intensity of its parents and
 * their dispersal kernel.
 *
 * @param kappa κ, the parents in a unit of area. It is infinite for a species without clustering,
 *     whose shot-noise field is 1 and which has no effect on others
 * @param omega ω, the kernel's bandwidth
 */
public record Clustering(DispersalKernel kernel, double kappa, double omega)
    implements Serializable {
  /** A species without clustering. */
  public static Clustering none(DispersalKernel kernel) {
    return new Clustering(kernel, Double.POSITIVE_INFINITY, 1);
  }

  /** The clustering that has this {@link #cover}. */
  public static Clustering withCover(DispersalKernel kernel, double cover, double omega) {
    return new Clustering(kernel, cover * kernel.peak() / (omega * omega), omega);
  }

  public boolean clustered() {
    return Double.isFinite(kappa);
  }

  /** k(0). */
  public double peak() {
    return kernel.peak() / (omega * omega);
  }

  /**
   * k(r) / k(0): a parent at distance r multiplies another species' intensity by 1 + ξ times this.
   */
  public double profile(double r) {
    return kernel.profile(r / omega);
  }

  /** q(r) / k(0) = k(0) c(r), where q = k ∗ k: the factor of ξ in equation 10. */
  public double overlap(double r) {
    return kernel.overlapPeak() * kernel.overlap(r / omega);
  }

  /** κ / k(0), the mean sum of the parents' profiles at a place. Equation 5 has exp(−ξ × cover). */
  public double cover() {
    return kappa / peak();
  }

  /** R(r) = q(r) / κ, the covariance of the shot-noise field (equation 4). */
  public double covariance(double r) {
    return overlap(r) / cover();
  }
}
