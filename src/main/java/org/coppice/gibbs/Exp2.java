package org.coppice.gibbs;

import java.util.stream.IntStream;

/**
 * A fast exponential, 2^-x, for one value at a time. It uses a table and a short series, and is
 * within two units of the last place. A simulation evaluates it hundreds of millions of times, and
 * Math.exp is a call that the JIT cannot inline.
 */
public final class Exp2 {
  private static final int STEPS = 64;
  private static final int LAST = 65;
  private static final double LN2_PER_STEP = Math.log(2) / STEPS;

  /** Adding this rounds a small number to a whole one, which then stands in the low bits. */
  private static final double ROUNDER = 0x1.8p52;

  private static final double[] TABLE =
      IntStream.rangeClosed(0, LAST * STEPS)
          .mapToDouble(k -> StrictMath.pow(2, -k / (double) STEPS))
          .toArray();

  private Exp2() {}

  /** 2^-x for x from 0 on, and 0 where that is under 2^-65. */
  public static double of(double x) {
    if (x > LAST) {
      return 0;
    }
    double rounded = x * STEPS + ROUNDER;
    double r = (rounded - ROUNDER - x * STEPS) * LN2_PER_STEP;
    double near = TABLE[(int) Double.doubleToRawLongBits(rounded)];
    double square = r * r;
    return near
        + near * (r + square * (0.5 + r * (1.0 / 6) + square * (1.0 / 24 + r * (1.0 / 120))));
  }
}
