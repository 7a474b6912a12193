package org.coppice.summary.envelope;

import java.util.Arrays;

/**
 * A radix sort, for ranking one distance's values over all curves. Tests of all pairs do this some
 * 10⁵ times, so it keeps its arrays.
 */
final class RadixSort {
  private static final int DIGIT = 8;
  private static final int PASSES = 3;
  private static final int MASK = (1 << DIGIT) - 1;

  private final int[] keys;
  private final int[] starts = new int[PASSES << DIGIT];
  private int[] order;
  private int[] spare;

  RadixSort(int size) {
    keys = new int[size];
    order = new int[size];
    spare = new int[size];
  }

  /** The indexes of finite values in ascending order. The array is valid until the next call. */
  int[] of(double[] values) {
    double least = values[0];
    double most = least;
    for (double value : values) {
      least = value < least ? value : least;
      most = value > most ? value : most;
    }
    double scale = most > least ? ((1 << (PASSES * DIGIT)) - 1) / (most - least) : 0;
    Arrays.fill(starts, 0);
    for (int i = 0; i < keys.length; i++) {
      int key = (int) ((values[i] - least) * scale);
      keys[i] = key;
      order[i] = i;
      for (int pass = 0; pass < PASSES; pass++) {
        starts[(pass << DIGIT) + ((key >>> (pass * DIGIT)) & MASK)]++;
      }
    }
    for (int pass = 0; pass < PASSES; pass++) {
      byDigit(pass);
    }
    // The keys are rounded, so an insertion sort settles values that share one.
    for (int i = 1; i < order.length; i++) {
      int moved = order[i];
      int at = i;
      for (; at > 0 && values[order[at - 1]] > values[moved]; at--) {
        order[at] = order[at - 1];
      }
      order[at] = moved;
    }
    return order;
  }

  private void byDigit(int pass) {
    int base = pass << DIGIT;
    int sum = 0;
    for (int digit = base; digit <= base + MASK; digit++) {
      int count = starts[digit];
      starts[digit] = sum;
      sum += count;
    }
    int[] sorted = spare;
    for (int i : order) {
      sorted[starts[base + ((keys[i] >>> (pass * DIGIT)) & MASK)]++] = i;
    }
    spare = order;
    order = sorted;
  }
}
