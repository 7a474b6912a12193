package org.coppice.regression;

import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * The solution of Hessian x step = -gradient.
 *
 * @param decrement twice the fall in the loss that the step promises
 * @param dropped the unknowns, in order, that the system does not determine; their step is 0
 */
record NewtonStep(double[] step, double decrement, int[] dropped) {
  /** Beyond this many unknowns, conjugate gradients cost less than a factorisation. */
  private static final int DENSE = 800;

  /** A column is dropped if the earlier ones leave less than this share of its variance. */
  private static final double ALIASED = 1e-11;

  static NewtonStep at(Loss loss, Loss.Point point, int[] unknowns) {
    double[] gradient = loss.global(s -> loss.curvature(s).centre(point.gradients()[s]));
    double[] step = new double[loss.size()];
    int[] dropped =
        unknowns.length <= DENSE
            ? cholesky(loss, gradient, unknowns, step)
            : conjugateGradients(loss, gradient, unknowns, step);
    loss.completeStep(point, step);
    return new NewtonStep(
        step, -Kernels.dot(step, loss.global(s -> point.gradients()[s])), dropped);
  }

  /** Libraries refuse a singular matrix. This factorisation drops the columns that make it so. */
  private static int[] cholesky(Loss loss, double[] gradient, int[] unknowns, double[] step) {
    double[][] factor = assemble(loss, unknowns);
    double[] solution = new double[unknowns.length];
    for (int j = 0; j < factor.length; j++) {
      double[] row = factor[j];
      for (int k = 0; k < j; k++) {
        row[k] =
            factor[k][k] == 0 ? 0 : (row[k] - Kernels.dot(row, factor[k], 0, k)) / factor[k][k];
      }
      double left = row[j] - Kernels.dot(row, row, 0, j);
      row[j] = left > ALIASED * row[j] ? Math.sqrt(left) : 0;
      solution[j] =
          row[j] == 0 ? 0 : (-gradient[unknowns[j]] - Kernels.dot(row, solution, 0, j)) / row[j];
    }
    for (int j = factor.length - 1; j >= 0; j--) {
      step[unknowns[j]] = factor[j][j] == 0 ? 0 : solution[j] / factor[j][j];
      for (int k = 0; k < j; k++) {
        solution[k] -= factor[j][k] * step[unknowns[j]];
      }
    }
    return IntStream.range(0, factor.length)
        .filter(j -> factor[j][j] == 0)
        .map(j -> unknowns[j])
        .toArray();
  }

  private static double[][] assemble(Loss loss, int[] unknowns) {
    double[][] triangle = Products.triangle(unknowns.length);
    for (int s = 0; s < loss.strata(); s++) {
      int[] at =
          Arrays.stream(loss.coefficients(s)).map(j -> Arrays.binarySearch(unknowns, j)).toArray();
      for (int c = 1; c < at.length; c++) {
        for (int d = 1; d < at.length; d++) {
          if (at[d] >= 0 && at[d] <= at[c]) {
            triangle[at[c]][at[d]] += loss.curvature(s).gram()[c][d];
          }
        }
      }
    }
    return triangle;
  }

  /**
   * With the diagonal as preconditioner. The Hessian is applied stratum by stratum, never
   * assembled.
   */
  private static int[] conjugateGradients(
      Loss loss, double[] gradient, int[] unknowns, double[] step) {
    double[] inverse = new double[step.length];
    Arrays.stream(unknowns)
        .filter(j -> loss.hessian(j, j) > 0)
        .forEach(j -> inverse[j] = 1 / loss.hessian(j, j));
    double[] residual = Arrays.stream(gradient).map(value -> -value).toArray();
    double[] direction = new double[step.length];
    double previous = 1;
    double target = Double.NaN;
    for (int iteration = 0; iteration < unknowns.length; iteration++) {
      double[] scaled =
          IntStream.range(0, step.length).mapToDouble(j -> inverse[j] * residual[j]).toArray();
      double size = Kernels.dot(scaled, residual);
      target = iteration == 0 ? size * Math.max(1e-10, Math.min(1e-4, size)) : target;
      if (size <= target) {
        break;
      }
      Kernels.addScaled(scaled, size / previous, direction);
      direction = scaled;
      double[] image = loss.global(s -> loss.curvature(s).times(loss.local(s, scaled)));
      double curvature = Kernels.dot(direction, image);
      if (curvature <= 0) {
        break;
      }
      Kernels.addScaled(step, size / curvature, direction);
      Kernels.addScaled(residual, -size / curvature, image);
      previous = size;
    }
    return Arrays.stream(unknowns).filter(j -> inverse[j] == 0).toArray();
  }
}
