package org.coppice.simd;

/**
 * A polynomial approximation of 2^-x, with no table, which suits vector lanes. The whole part of x
 * goes into the exponent's bits. For the rest r, (2^r - 1) / r is interpolated at the 11 Chebyshev
 * nodes of -1/2..1/2, and evaluated by Estrin's scheme.
 */
final class Exp2Polynomial {
  /** Beyond this the result is 0. */
  static final double LAST = 65;

  /** Adding this rounds a small number to a whole one, which then stands in the low bits. */
  static final double ROUNDER = 0x1.8p52;

  static final int EXPONENT_SHIFT = 52;

  static final double C1 = 0.6931471805599453;
  static final double C2 = 0.24022650695910097;
  static final double C3 = 0.0555041086648216;
  static final double C4 = 0.009618129107606888;
  static final double C5 = 0.0013333558146416936;
  static final double C6 = 0.0001540353044173605;
  static final double C7 = 1.525273382983612e-05;
  static final double C8 = 1.321544258792169e-06;
  static final double C9 = 1.0178062445845774e-07;
  static final double C10 = 7.072585949269223e-09;
  static final double C11 = 4.4549605981865186e-10;

  private Exp2Polynomial() {}

  static double of(double x) {
    if (x > LAST) {
      return 0;
    }
    double whole = ROUNDER - x;
    double r = ROUNDER - whole - x;
    double r2 = r * r;
    double r4 = r2 * r2;
    double low = r * C3 + C2 + (r * C5 + C4) * r2;
    double high = r * C7 + C6 + (r * C9 + C8) * r2 + (r * C11 + C10) * r4;
    double power = ((low + high * r4) * r + C1) * r + 1;
    return Double.longBitsToDouble(
        Double.doubleToRawLongBits(power) + (Double.doubleToRawLongBits(whole) << EXPONENT_SHIFT));
  }
}
