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

  /** The value at s = gap / scale. */
  double at(double gap, double scale) {
    // The default shapes come first: a switch on an enum costs a lookup in this hot method.
    if (this == GAUSSIAN) {
      return gaussian(gap * gap / (scale * scale));
    }
    if (this == SQUARE_BUMP) {
      return squareBump(scale * scale / (gap * gap));
    }
    return this == FLAT ? 1 : other(gap / scale);
  }

  /** From the square of s. */
  public static double gaussian(double square) {
    return Exp2.of(square);
  }

  /** From one over the square of s. */
  public static double squareBump(double inverseSquare) {
    return 1 - Exp2.of(inverseSquare);
  }

  private double other(double s) {
    return switch (this) {
      case LINEAR -> Math.max(0, 1 - s);
      case EXPONENTIAL -> Exp2.of(s);
      case BUMP -> 1 - Exp2.of(1 / s);
      // tanh(2.5 + 2.5s) + tanh(2.5 - 2.5s) over 2 tanh 2.5, in a form that does not cancel.
      default -> (Math.cosh(5) + 1) / (Math.cosh(5) + Math.cosh(5 * s));
    };
  }
}
