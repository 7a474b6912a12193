package org.coppice.shotnoise;

import java.io.Serializable;
import org.coppice.base.BadInput;
import org.coppice.base.Numbers;

/**
 * The form of a dispersal kernel k (Jalilian et al. 2015, table 1), at bandwidth ω = 1. Distances u
 * are r / ω, and q = k ∗ k is the kernel's convolution with itself. {@link Clustering} adds the
 * scale.
 */
public sealed interface DispersalKernel extends Serializable {

  /** The names in settings and results. */
  enum Family {
    GAUSSIAN,
    CAUCHY,
    VARIANCE_GAMMA;

    /** The kernel of this family. Only the variance gamma uses the shape ν. */
    public DispersalKernel kernel(double shape) {
      return switch (this) {
        case GAUSSIAN -> new Gaussian();
        case CAUCHY -> new Cauchy();
        case VARIANCE_GAMMA -> new VarianceGamma(shape);
      };
    }
  }

  Family family();

  /** The shape ν of the variance gamma; NaN for the others. */
  default double shape() {
    return Double.NaN;
  }

  /** k(0). */
  double peak();

  /** k(u) / k(0). */
  double profile(double u);

  /** q(0) / k(0). */
  double overlapPeak();

  /** q(u) / q(0). */
  double overlap(double u);

  /** The derivative of {@link #overlap} by log u. */
  double overlapSlope(double u);

  /** The Fourier transform of q at this angular frequency. */
  double spectrum(double frequency);

  /** The kernel of the Thomas process. */
  record Gaussian() implements DispersalKernel {
    @Override
    public Family family() {
      return Family.GAUSSIAN;
    }

    @Override
    public double peak() {
      return 1 / (2 * Math.PI);
    }

    @Override
    public double profile(double u) {
      return Math.exp(-u * u / 2);
    }

    @Override
    public double overlapPeak() {
      return 0.5;
    }

    @Override
    public double overlap(double u) {
      return Math.exp(-u * u / 4);
    }

    @Override
    public double overlapSlope(double u) {
      return -u * u / 2 * overlap(u);
    }

    @Override
    public double spectrum(double frequency) {
      return Math.exp(-frequency * frequency);
    }
  }

  /** A kernel with so heavy a tail that a displacement has no mean. */
  record Cauchy() implements DispersalKernel {
    @Override
    public Family family() {
      return Family.CAUCHY;
    }

    @Override
    public double peak() {
      return 1 / (2 * Math.PI);
    }

    @Override
    public double profile(double u) {
      return 1 / ((1 + u * u) * Math.sqrt(1 + u * u));
    }

    @Override
    public double overlapPeak() {
      return 0.25;
    }

    @Override
    public double overlap(double u) {
      return profile(u / 2);
    }

    @Override
    public double overlapSlope(double u) {
      return -3 * u * u / (4 + u * u) * overlap(u);
    }

    @Override
    public double spectrum(double frequency) {
      return Math.exp(-2 * frequency);
    }
  }

  /**
   * A kernel with an exponential tail; at shape ν = 1/2 it is exp(−u) / 2π. Table 1 prints 2^(2ν+1)
   * in its denominator, where 2^(ν+1) makes it a density.
   */
  record VarianceGamma(double shape) implements DispersalKernel {
    public static final double LEAST_SHAPE = 0.01;
    public static final double GREATEST_SHAPE = 10;

    public VarianceGamma {
      if (!(shape >= LEAST_SHAPE && shape <= GREATEST_SHAPE)) {
        throw new BadInput(
            "The shape of a variance_gamma kernel is "
                + Numbers.brief(shape)
                + ". Give one from 0.01 to 10: at 0 the kernel has no finite peak, and beyond 10 it is as good as gaussian.");
      }
    }

    @Override
    public Family family() {
      return Family.VARIANCE_GAMMA;
    }

    @Override
    public double peak() {
      return 1 / (4 * Math.PI * shape);
    }

    @Override
    public double profile(double u) {
      return shape == 0.5 ? Math.exp(-u) : Matern.of(shape).at(u);
    }

    @Override
    public double overlapPeak() {
      return shape / (2 * shape + 1);
    }

    @Override
    public double overlap(double u) {
      return Matern.of(2 * shape + 1).at(u);
    }

    @Override
    public double overlapSlope(double u) {
      return -u * u / (4 * shape) * Matern.of(2 * shape).at(u);
    }

    @Override
    public double spectrum(double frequency) {
      return Math.pow(1 + frequency * frequency, -2 * (shape + 1));
    }
  }
}
