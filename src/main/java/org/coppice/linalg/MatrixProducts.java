package org.coppice.linalg;

import java.util.Arrays;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.coppice.base.Interruption;

/**
 * Dense matrix products, on which all the linear algebra here stands. Rows are separate arrays read
 * at one index, because the JIT vectorises only such loops.
 */
public final class MatrixProducts {
  /**
   * A panel of so many columns stays in the second-level cache, and six of its rows in the first.
   */
  private static final int SPAN = 640;

  /** Rows of a result that one thread takes at a time. */
  static final int BAND = 64;

  private MatrixProducts() {}

  /**
   * {@code sum[j] += factors[k] * rows[k][j]} for k below {@code count} and j in {@code from..to}.
   */
  public static void add(
      double[] sum, double[] factors, double[][] rows, int count, int from, int to) {
    int k = 0;
    for (; k + 4 <= count; k += 4) {
      addFour(
          sum,
          factors[k],
          factors[k + 1],
          factors[k + 2],
          factors[k + 3],
          rows[k],
          rows[k + 1],
          rows[k + 2],
          rows[k + 3],
          from,
          to);
    }
    for (; k < count; k++) {
      add(sum, factors[k], rows[k], from, to);
    }
  }

  /** {@code sum[j] += factor * row[j]} for j in {@code from..to}. */
  public static void add(double[] sum, double factor, double[] row, int from, int to) {
    for (int j = from; j < to; j++) {
      sum[j] += factor * row[j];
    }
  }

  /** Adds a multiple of one matrix or triangle to another of the same shape. */
  public static void add(double[][] sum, double factor, double[][] more) {
    for (int i = 0; i < sum.length; i++) {
      add(sum[i], factor, more[i], 0, sum[i].length);
    }
  }

  private static void addFour(
      double[] sum,
      double a,
      double b,
      double c,
      double d,
      double[] p,
      double[] q,
      double[] r,
      double[] s,
      int from,
      int to) {
    for (int j = from; j < to; j++) {
      sum[j] += a * p[j] + b * q[j] + c * r[j] + d * s[j];
    }
  }

  /** The rows or columns {@code from..to}, without {@code to}. */
  public record Span(int from, int to) {}

  /**
   * {@code c[i][j] += sign * a[k][i] * b[k][j]} over these i, k and j. A row that is shorter than
   * asked for ends in zeros, so a lower triangle needs half the memory and half the time.
   */
  public static void addTransposed(
      double[][] c, double sign, double[][] a, double[][] b, Span is, Span ks, Span js) {
    GemmKernel panel = new GemmKernel(sign, a, b);
    for (int left = js.from(); left < js.to(); left += SPAN) {
      Span columns = new Span(left, Math.min(js.to(), left + SPAN));
      for (int top = ks.from(); top < ks.to(); top += GemmKernel.DEPTH) {
        Span depth = new Span(top, Math.min(ks.to(), top + GemmKernel.DEPTH));
        int i = is.from();
        for (; GemmKernel.FUSED && i + 3 <= is.to(); i += 3) {
          panel.addTo(c, i, 3, depth, columns);
        }
        for (; i < is.to(); i++) {
          panel.addTo(c, i, 1, depth, columns);
        }
      }
    }
  }

  /** A lower triangle of zeros: row i has i + 1 entries. */
  public static double[][] triangle(int size) {
    double[][] rows = new double[size][];
    Arrays.setAll(rows, i -> new double[i + 1]);
    return rows;
  }

  /** Works on bands of the rows below {@code size}, on every core if there are many. */
  public static void inBands(int size, Consumer<Span> work) {
    Interruption.check();
    int bands = (size + BAND - 1) / BAND;
    // The cost of a triangle's band grows with its number, so neighbours in the queue are far
    // apart.
    IntStream order = IntStream.range(0, bands).map(n -> n % 2 == 0 ? n / 2 : bands - 1 - n / 2);
    (bands > 4 ? order.parallel() : order)
        .forEach(n -> work.accept(new Span(n * BAND, Math.min(size, (n + 1) * BAND))));
  }
}
