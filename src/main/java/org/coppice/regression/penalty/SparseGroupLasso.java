package org.coppice.regression.penalty;

import java.util.Arrays;

/**
 * A share of the lasso and the rest of the group lasso, so that a group can be in while some of its
 * members are 0 (Simon, Friedman, Hastie and Tibshirani 2013).
 *
 * @param mix the lasso's share, between 0 and 1
 */
public record SparseGroupLasso(double mix) implements Penalty {
  private static final GroupLasso GROUP = new GroupLasso();

  @Override
  public double value(int group, double[] beta, double lambda) {
    return mix * lambda * Arrays.stream(beta).map(Math::abs).sum()
        + GROUP.value(group, beta, (1 - mix) * lambda);
  }

  @Override
  public void prox(int group, double[] beta, double step, double lambda) {
    Arrays.setAll(beta, k -> soft(beta[k], step * mix * lambda));
    GROUP.prox(group, beta, step, (1 - mix) * lambda);
  }

  @Override
  public double kktViolation(int group, double[] beta, double[] gradient, double lambda) {
    double[] left = new double[beta.length];
    Arrays.setAll(
        left,
        k ->
            beta[k] == 0
                ? soft(gradient[k], mix * lambda)
                : gradient[k] + Math.copySign(mix * lambda, beta[k]));
    return GROUP.kktViolation(group, beta, left, (1 - mix) * lambda);
  }

  @Override
  public double lambdaMax(int group, double[] gradient) {
    double[] zero = new double[gradient.length];
    double low = 0;
    double high = Arrays.stream(gradient).map(Math::abs).max().orElse(0);
    while (high - low > Math.ulp(high)) {
      double middle = (low + high) / 2;
      if (kktViolation(group, zero, gradient, middle) > 0) {
        low = middle;
      } else {
        high = middle;
      }
    }
    return high;
  }

  private static double soft(double value, double threshold) {
    return Math.abs(value) > threshold ? value - Math.copySign(threshold, value) : 0;
  }
}
