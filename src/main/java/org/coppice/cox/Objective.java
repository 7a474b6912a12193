package org.coppice.cox;

/** A smooth function to minimise: minus a composite log likelihood. */
interface Objective {
  double value(double[] x);

  /** The gradient and the expected Hessian. */
  Quadratic expand(double[] x);
}
