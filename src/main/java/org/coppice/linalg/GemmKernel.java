package org.coppice.linalg;

import com.sun.management.HotSpotDiagnosticMXBean;
import java.lang.management.ManagementFactory;
import org.coppice.linalg.MatrixProducts.Span;

/** The inner kernel of a matrix product: it updates one or three rows of the result. */
public final class GemmKernel {
  /** The most rows of b at a time: a multiple of three. */
  public static final int DEPTH = 33;

  /** Without an instruction for it, {@link Math#fma} is a thousand times slower than a product. */
  public static final boolean FUSED = hasFusedMultiplyAdd();

  private final double sign;
  private final double[][] a;
  private final double[][] b;
  private final double[][] factors = new double[3][DEPTH];
  private final double[][] rows = new double[DEPTH][];
  private int count;

  GemmKernel(double sign, double[][] a, double[][] b) {
    this.sign = sign;
    this.a = a;
    this.b = b;
  }

  private static boolean hasFusedMultiplyAdd() {
    try {
      HotSpotDiagnosticMXBean machine =
          ManagementFactory.getPlatformMXBean(HotSpotDiagnosticMXBean.class);
      return machine != null && Boolean.parseBoolean(machine.getVMOption("UseFMA").getValue());
    } catch (IllegalArgumentException notHotSpot) {
      return false;
    }
  }

  /** Adds to {@code height} rows of c, which is 1 or 3, from row {@code first} on. */
  void addTo(double[][] c, int first, int height, Span ks, Span js) {
    int common = Math.min(js.to(), gather(first, height, ks));
    for (int i = first; i < first + height; i++) {
      common = Math.min(common, c[i].length);
    }
    if (height == 1) {
      MatrixProducts.add(c[first], factors[0], rows, count, js.from(), common);
    } else {
      for (int k = 0; k < count; k += 3) {
        addNine(c, first, factors, 0, rows, k, js.from(), common);
      }
    }
    for (int i = 0; i < height; i++) {
      double[] sum = c[first + i];
      for (int j = Math.max(js.from(), common); j < Math.min(js.to(), sum.length); j++) {
        sum[j] += entry(factors[i], j);
      }
    }
  }

  /** One entry of the ragged end, which not all rows reach. */
  private double entry(double[] ofRow, int j) {
    double sum = 0;
    for (int k = 0; k < count; k++) {
      sum += j < rows[k].length ? ofRow[k] * rows[k][j] : 0;
    }
    return sum;
  }

  /** Lists the rows of b that have a factor, and gives the length of the shortest. */
  private int gather(int first, int height, Span ks) {
    int shortest = Integer.MAX_VALUE;
    count = 0;
    for (int k = ks.from(); k < ks.to(); k++) {
      double[] own = a[k];
      boolean used = false;
      for (int i = 0; i < height; i++) {
        double factor = first + i < own.length ? sign * own[first + i] : 0;
        factors[i][count] = factor;
        used |= factor != 0;
      }
      if (used) {
        shortest = Math.min(shortest, b[k].length);
        rows[count++] = b[k];
      }
    }
    for (; count % height != 0; count++) {
      rows[count] = rows[0];
      for (double[] ofRow : factors) {
        ofRow[count] = 0;
      }
    }
    return shortest;
  }

  /**
   * {@code c[i + m][j] += factors[f + m][k + n] * rows[k + n][j]} for m and n below 3. That is the
   * largest loop that the JIT still vectorises, and only if it is fused.
   */
  public static void addNine(
      double[][] c, int i, double[][] factors, int f, double[][] rows, int k, int from, int to) {
    double[] x = c[i];
    double[] y = c[i + 1];
    double[] z = c[i + 2];
    double[] p = rows[k];
    double[] q = rows[k + 1];
    double[] r = rows[k + 2];
    double xp = factors[f][k];
    double xq = factors[f][k + 1];
    double xr = factors[f][k + 2];
    double yp = factors[f + 1][k];
    double yq = factors[f + 1][k + 1];
    double yr = factors[f + 1][k + 2];
    double zp = factors[f + 2][k];
    double zq = factors[f + 2][k + 1];
    double zr = factors[f + 2][k + 2];
    for (int j = from; j < to; j++) {
      double u = p[j];
      double v = q[j];
      double w = r[j];
      x[j] = Math.fma(xr, w, Math.fma(xq, v, Math.fma(xp, u, x[j])));
      y[j] = Math.fma(yr, w, Math.fma(yq, v, Math.fma(yp, u, y[j])));
      z[j] = Math.fma(zr, w, Math.fma(zq, v, Math.fma(zp, u, z[j])));
    }
  }
}
