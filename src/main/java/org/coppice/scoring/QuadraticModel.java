package org.coppice.scoring;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.coppice.linalg.Cholesky;
import org.coppice.linalg.MatrixProducts;
import org.coppice.linalg.VectorKernels;

/**
 * A local quadratic model for Fisher scoring: a gradient and an information matrix, with the best
 * step within bounds.
 */
public final class QuadraticModel {
  private static final int ROUNDS = 4;
  private static final int SWEEPS = 20;

  private final double[] gradient;
  private final double[][] information;

  /** With an empty matrix, {@link #add} sums the gradient alone. */
  public QuadraticModel(double[] gradient, double[][] information) {
    this.gradient = gradient;
    this.information = information;
  }

  public static QuadraticModel zero(int size) {
    return new QuadraticModel(new double[size], new double[size][size]);
  }

  /** The derivative of log g by one parameter, at each node: {@code scale} times {@code shape}. */
  public record Slope(int parameter, double scale, double[] shape) {}

  public double[] gradient() {
    return gradient;
  }

  public double[][] information() {
    return information;
  }

  /**
   * Adds the terms of one pair of species, whose misfit is {@code weight} times Σ expected −
   * observed log g.
   */
  public void add(double weight, double[] observed, double[] expected, List<Slope> slopes) {
    double[] scratch = new double[observed.length];
    for (int b = 0; b < scratch.length; b++) {
      scratch[b] = expected[b] - observed[b];
    }
    for (Slope slope : slopes) {
      gradient[slope.parameter] += weight * slope.scale * VectorKernels.dot(scratch, slope.shape);
    }
    for (int k = 0; k < slopes.size() && information.length > 0; k++) {
      Slope first = slopes.get(k);
      for (int b = 0; b < scratch.length; b++) {
        scratch[b] = weight * first.scale * first.shape[b] * expected[b];
      }
      information[first.parameter][first.parameter] +=
          first.scale * VectorKernels.dot(scratch, first.shape);
      for (Slope second : slopes.subList(0, k)) {
        double product = second.scale * VectorKernels.dot(scratch, second.shape);
        information[first.parameter][second.parameter] += product;
        information[second.parameter][first.parameter] += product;
      }
    }
  }

  /** Adds the terms of weight × value², given the value's slopes at a single node. */
  public void addSquare(double weight, double value, List<Slope> slopes) {
    add(2 * weight, new double[] {1 - value}, new double[] {1}, slopes);
  }

  /** The change in the objective that the expansion at {@code from} predicts. */
  double change(double[] from, double[] to) {
    double[] step = new double[from.length];
    Arrays.setAll(step, k -> to[k] - from[k]);
    double sum = 0;
    for (int k = 0; k < step.length; k++) {
      sum += step[k] * (gradient[k] + VectorKernels.dot(information[k], step) / 2);
    }
    return sum;
  }

  /**
   * Nearly the least point of the expansion at {@code from} plus the penalty, with the diagonal
   * raised by the share {@code damping}. Coordinate descent finds which parameters rest on a bound
   * or at 0; a Newton step then moves the others, however collinear they are.
   */
  double[] minimum(double[] from, ParameterBounds limits, double damping) {
    Search search = new Search(from.clone(), limits, damping);
    for (int round = 0; round < ROUNDS; round++) {
      boolean settled = false;
      for (int sweep = 0; sweep < SWEEPS && !settled; sweep++) {
        settled = search.sweep();
      }
      if (search.newton() && search.sweep()) {
        break;
      }
    }
    return search.x;
  }

  private final class Search {
    private final double[] x;
    private final double[] slope = gradient.clone();
    private final ParameterBounds limits;
    private final double damping;

    Search(double[] x, ParameterBounds limits, double damping) {
      this.x = x;
      this.limits = limits;
      this.damping = damping;
    }

    private boolean free(int k) {
      return information[k][k] > 0
          && x[k] > limits.lower()[k]
          && x[k] < limits.upper()[k]
          && (x[k] != 0 || limits.penalty()[k] == 0);
    }

    private void move(int k, double to) {
      double step = to - x[k];
      if (step != 0) {
        x[k] = to;
        MatrixProducts.add(slope, step, information[k], 0, x.length);
        slope[k] += step * damping * information[k][k];
      }
    }

    /** Whether the same parameters are free afterwards. */
    boolean sweep() {
      boolean settled = true;
      for (int k = 0; k < x.length; k++) {
        double curvature = information[k][k] * (1 + damping);
        if (curvature > 0) {
          boolean was = free(k);
          double target = x[k] - slope[k] / curvature;
          double size = Math.abs(target) - limits.penalty()[k] / curvature;
          move(k, limits.clamp(k, size > 0 ? Math.copySign(size, target) : 0));
          settled &= was == free(k);
        }
      }
      return settled;
    }

    /** Whether the whole step could be taken before a parameter met a bound or 0. */
    boolean newton() {
      int[] free = IntStream.range(0, x.length).filter(this::free).toArray();
      double[][] block = MatrixProducts.triangle(free.length);
      double[] downhill = new double[free.length];
      for (int a = 0; a < free.length; a++) {
        int k = free[a];
        for (int b = 0; b <= a; b++) {
          block[a][b] = information[k][free[b]];
        }
        block[a][a] *= 1 + damping;
        downhill[a] = -slope[k] - limits.penalty()[k] * Math.signum(x[k]);
      }
      double[] step = new Cholesky(block).solve(downhill);
      double[] stop = new double[free.length];
      double share = 1;
      for (int a = 0; a < free.length; a++) {
        int k = free[a];
        boolean toZero = limits.penalty()[k] > 0 && x[k] * step[a] < 0;
        stop[a] = toZero ? 0 : step[a] > 0 ? limits.upper()[k] : limits.lower()[k];
        share = Math.min(share, Math.abs((stop[a] - x[k]) / step[a]));
      }
      for (int a = 0; a < free.length; a++) {
        int k = free[a];
        move(k, Math.abs((stop[a] - x[k]) / step[a]) <= share ? stop[a] : x[k] + share * step[a]);
      }
      return share == 1;
    }
  }
}
