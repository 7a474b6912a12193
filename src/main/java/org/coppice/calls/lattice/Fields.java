package org.coppice.calls.lattice;

import java.util.Arrays;

/** Arithmetic on fields, in loops that the JIT vectorises. */
public final class Fields {
  /** Products are summed in single precision over so many cells, and then in double. */
  private static final int RUN = 256;

  /** With fewer columns than this, a loop over them is too short to gain from vectors. */
  private static final int FEW = 5;

  private Fields() {}

  /** Adds a multiple of a field to another. */
  public static void add(float factor, float[] field, float[] total) {
    for (int i = 0; i < total.length; i++) {
      total[i] += factor * field[i];
    }
  }

  public static float[] minus(float[] field, float[] other) {
    float[] difference = field.clone();
    add(-1, other, difference);
    return difference;
  }

  public static float[] times(float[] field, float[] other) {
    float[] product = new float[field.length];
    for (int i = 0; i < product.length; i++) {
      product[i] = field[i] * other[i];
    }
    return product;
  }

  public static double sum(float[] field) {
    double sum = 0;
    for (float value : field) {
      sum += value;
    }
    return sum;
  }

  public static double dot(float[] field, float[] other) {
    double even = 0;
    double odd = 0;
    int i = 0;
    for (; i + 1 < field.length; i += 2) {
      even += field[i] * other[i];
      odd += field[i + 1] * other[i + 1];
    }
    return even + odd + (i < field.length ? field[i] * other[i] : 0);
  }

  /**
   * Adds the inner product of {@code rows[a]} and {@code columns[b]} to {@code totals[a][b]}, for
   * all a and b that differ. Cells where a row is 0 cost almost nothing.
   */
  public static void addProducts(float[][] rows, float[][] columns, double[][] totals) {
    int count = columns.length;
    if (count < FEW) {
      for (int a = 0; a < count; a++) {
        for (int b = 0; b < count; b++) {
          totals[a][b] += a == b ? 0 : dot(rows[a], columns[b]);
        }
      }
      return;
    }
    int cells = columns[0].length;
    float[][] byCell = new float[Math.min(RUN, cells)][count];
    int[] used = new int[byCell.length];
    float[] sums = new float[count];
    for (int start = 0; start < cells; start += RUN) {
      int length = Math.min(RUN, cells - start);
      for (int b = 0; b < count; b++) {
        for (int i = 0; i < length; i++) {
          byCell[i][b] = columns[b][start + i];
        }
      }
      for (int a = 0; a < count; a++) {
        combine(rows[a], start, length, byCell, used, sums);
        sums[a] = 0;
        for (int b = 0; b < count; b++) {
          totals[a][b] += sums[b];
        }
      }
    }
  }

  /** Sets the sums to those of a run's cells, weighted by a row. */
  private static void combine(
      float[] row, int start, int length, float[][] byCell, int[] used, float[] sums) {
    Arrays.fill(sums, 0);
    int count = 0;
    for (int i = 0; i < length; i++) {
      used[count] = i;
      count += row[start + i] != 0 ? 1 : 0;
    }
    int k = 0;
    for (; k + 4 <= count; k += 4) {
      float[] first = byCell[used[k]];
      float[] second = byCell[used[k + 1]];
      float[] third = byCell[used[k + 2]];
      float[] fourth = byCell[used[k + 3]];
      float w1 = row[start + used[k]];
      float w2 = row[start + used[k + 1]];
      float w3 = row[start + used[k + 2]];
      float w4 = row[start + used[k + 3]];
      for (int b = 0; b < sums.length; b++) {
        sums[b] += w1 * first[b] + w2 * second[b] + w3 * third[b] + w4 * fourth[b];
      }
    }
    for (; k < count; k++) {
      add(row[start + used[k]], byCell[used[k]], sums);
    }
  }
}
