package org.coppice.linalg;

import java.util.Arrays;

/**
 * Vector kernels, such as dot products, for the inner loops of a pass over the rows. The JIT
 * vectorises loops that write an array. It does not vectorise sums, so those keep many independent
 * totals in registers.
 */
public final class VectorKernels {
  private VectorKernels() {}

  /**
   * For each row, the offset plus the weighted sum of the columns. Columns of weight 0 are not
   * read.
   */
  public static double[] combine(double[][] columns, double[] weights, double offset, int rows) {
    double[] sum = new double[rows];
    Arrays.fill(sum, offset);
    int[] used = new int[weights.length];
    int count = 0;
    for (int c = 0; c < weights.length; c++) {
      used[count] = c;
      count += weights[c] != 0 ? 1 : 0;
    }
    int k = 0;
    for (; k + 4 <= count; k += 4) {
      addFour(sum, columns, weights, used, k);
    }
    for (; k < count; k++) {
      addScaled(sum, weights[used[k]], columns[used[k]]);
    }
    return sum;
  }

  private static void addFour(
      double[] sum, double[][] columns, double[] weights, int[] used, int k) {
    double[] a = columns[used[k]];
    double[] b = columns[used[k + 1]];
    double[] c = columns[used[k + 2]];
    double[] d = columns[used[k + 3]];
    double wa = weights[used[k]];
    double wb = weights[used[k + 1]];
    double wc = weights[used[k + 2]];
    double wd = weights[used[k + 3]];
    for (int i = 0; i < sum.length; i++) {
      sum[i] += wa * a[i] + wb * b[i] + wc * c[i] + wd * d[i];
    }
  }

  /** Adds a multiple of the values to the sum. */
  public static void addScaled(double[] sum, double factor, double[] values) {
    for (int i = 0; i < sum.length; i++) {
      sum[i] += factor * values[i];
    }
  }

  public static double dot(double[] a, double[] b) {
    return dot(a, b, 0, a.length);
  }

  /** The sum of products over the indexes {@code from..to}, without {@code to}. */
  public static double dot(double[] a, double[] b, int from, int to) {
    double first = 0;
    double second = 0;
    double third = 0;
    double fourth = 0;
    int i = from;
    for (; i + 3 < to; i += 4) {
      first += a[i] * b[i];
      second += a[i + 1] * b[i + 1];
      third += a[i + 2] * b[i + 2];
      fourth += a[i + 3] * b[i + 3];
    }
    for (; i < to; i++) {
      first += a[i] * b[i];
    }
    return first + second + (third + fourth);
  }

  /** Adds each column's product with the vector to its total. */
  public static void addDots(double[][] columns, double[] vector, double[] totals) {
    int c = 0;
    for (; c + 6 <= columns.length; c += 6) {
      addSixDots(columns, c, vector, totals);
    }
    for (; c < columns.length; c++) {
      totals[c] += dot(vector, columns[c]);
    }
  }

  private static void addSixDots(double[][] columns, int c, double[] vector, double[] totals) {
    double[] c0 = columns[c];
    double[] c1 = columns[c + 1];
    double[] c2 = columns[c + 2];
    double[] c3 = columns[c + 3];
    double[] c4 = columns[c + 4];
    double[] c5 = columns[c + 5];
    double s0 = 0;
    double s1 = 0;
    double s2 = 0;
    double s3 = 0;
    double s4 = 0;
    double s5 = 0;
    for (int i = 0; i < vector.length; i++) {
      double v = vector[i];
      s0 += v * c0[i];
      s1 += v * c1[i];
      s2 += v * c2[i];
      s3 += v * c3[i];
      s4 += v * c4[i];
      s5 += v * c5[i];
    }
    totals[c] += s0;
    totals[c + 1] += s1;
    totals[c + 2] += s2;
    totals[c + 3] += s3;
    totals[c + 4] += s4;
    totals[c + 5] += s5;
  }

  /**
   * Adds the products of all pairs of columns, over their first {@code rows}, to a lower triangle.
   */
  public static void addGram(double[][] columns, int rows, double[][] triangle) {
    double[] products = new double[9];
    for (int j = 0; j < triangle.length; j += 3) {
      for (int k = 0; k <= j; k += 3) {
        nineDots(columns, j, k, triangle.length - 1, rows, products);
        for (int a = j; a < Math.min(j + 3, triangle.length); a++) {
          for (int b = k; b < k + 3 && b <= a; b++) {
            triangle[a][b] += products[3 * (a - j) + b - k];
          }
        }
      }
    }
  }

  private static void nineDots(
      double[][] columns, int j, int k, int last, int rows, double[] products) {
    double[] a0 = columns[j];
    double[] a1 = columns[Math.min(j + 1, last)];
    double[] a2 = columns[Math.min(j + 2, last)];
    double[] b0 = columns[k];
    double[] b1 = columns[Math.min(k + 1, last)];
    double[] b2 = columns[Math.min(k + 2, last)];
    double s00 = 0;
    double s01 = 0;
    double s02 = 0;
    double s10 = 0;
    double s11 = 0;
    double s12 = 0;
    double s20 = 0;
    double s21 = 0;
    double s22 = 0;
    for (int i = 0; i < rows; i++) {
      double u = b0[i];
      double v = b1[i];
      double w = b2[i];
      double a = a0[i];
      s00 += a * u;
      s01 += a * v;
      s02 += a * w;
      a = a1[i];
      s10 += a * u;
      s11 += a * v;
      s12 += a * w;
      a = a2[i];
      s20 += a * u;
      s21 += a * v;
      s22 += a * w;
    }
    products[0] = s00;
    products[1] = s01;
    products[2] = s02;
    products[3] = s10;
    products[4] = s11;
    products[5] = s12;
    products[6] = s20;
    products[7] = s21;
    products[8] = s22;
  }
}
