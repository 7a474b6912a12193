package org.coppice.calls.lattice;

/**
 * A low-discrepancy sequence in the unit square, from the inverse powers of the plastic number. Use
 * it for the points of an integral that must not depend on a seed.
 */
public final class PlasticSequence {
  private static final double STEP_X = 0.7548776662466927;
  private static final double STEP_Y = 0.5698402909980532;

  private PlasticSequence() {}

  public static double x(long index) {
    return fraction(0.5 + STEP_X * index);
  }

  public static double y(long index) {
    return fraction(0.5 + STEP_Y * index);
  }

  /** A number from 0 to 1 for a cell. The cells below any threshold are spread evenly. */
  public static double dither(int column, int row) {
    return fraction(STEP_X * column + STEP_Y * row);
  }

  private static double fraction(double value) {
    return value - (long) value;
  }
}
