package org.coppice.gibbs;

/**
 * How a potential falls from its peak, as a function of s, the distance from the peak in units of
 * the potential's scale (Flint et al. 2022, Table 1).
 */
public enum Shape {
  FLAT(Double.POSITIVE_INFINITY),
  LINEAR(1),
  EXPONENTIAL(64),
  GAUSSIAN(8),
  BUMP(Double.POSITIVE_INFINITY),
  SQUARE_BUMP(Double.POSITIVE_INFINITY),
  TANH(10);

  private static final double LN2 = Math.log(2);

  private final double reach;

  Shape(double reach) {
    this.reach = reach;
  }

  /**
   * The s beyond which the value is 0, or under 2^-64 and so lost in rounding beside the peak's 1.
   */
  double reach() {
    return reach;
  }

  double at(double s) {
    return switch (this) {
      case FLAT -> 1;
      case LINEAR -> Math.max(0, 1 - s);
      case EXPONENTIAL -> Math.exp(-LN2 * s);
      case GAUSSIAN -> Math.exp(-LN2 * s * s);
      case BUMP -> 1 - Math.exp(-LN2 / s);
      case SQUARE_BUMP -> 1 - Math.exp(-LN2 / (s * s));
      // tanh(2.5 + 2.5s) + tanh(2.5 - 2.5s) over 2 tanh 2.5, in a form that does not cancel.
      case TANH -> (Math.cosh(5) + 1) / (Math.cosh(5) + Math.cosh(5 * s));
    };
  }
}
