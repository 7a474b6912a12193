package org.coppice.simulation;

import java.util.function.DoubleUnaryOperator;

/**
 * Root finding for a function that never rises with distance: where it comes down to a given level.
 */
final class LevelCrossing {
  private LevelCrossing() {}

  /** The distance, by bisection from a guess above 0. */
  static double to(double level, DoubleUnaryOperator function, double guess) {
    double near = 0;
    double far = guess;
    while (function.applyAsDouble(far) > level) {
      far *= 2;
    }
    for (int halving = 0; halving < 60; halving++) {
      double middle = (near + far) / 2;
      if (function.applyAsDouble(middle) > level) {
        near = middle;
      } else {
        far = middle;
      }
    }
    return far;
  }
}
