package org.coppice.scoring;

/** A smooth function to minimise: minus a composite log likelihood. */
public interface SmoothObjective {
  double value(double[] x);

  /** The gradient and the expected Hessian. */
  QuadraticModel expand(double[] x);
}
