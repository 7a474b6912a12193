package org.coppice.regression.penalty;

import java.util.Arrays;

/**
 * A lasso that spares the coefficients that a first fit found large, and holds at 0 those that it
 * left out (Zou 2006).
 *
 * @param sizes for each group, the size of its first estimate as a share of the largest
 */
public record AdaptiveLasso(double[] sizes) implements Penalty {
  private static final GroupLasso LASSO = new GroupLasso();

  /** The penalty that follows a first estimate. */
  public static AdaptiveLasso after(double[] first, PenaltyGroups groups) {
    double[] sizes =
        Arrays.stream(groups.members())
            .mapToDouble(
                group ->
                    Math.sqrt(
                        Arrays.stream(group)
                            .mapToDouble(j -> Math.pow(first[j] * groups.scales()[j], 2))
                            .sum()))
            .toArray();
    double largest = Arrays.stream(sizes).reduce(Double.MIN_NORMAL, Math::max);
    return new AdaptiveLasso(Arrays.stream(sizes).map(size -> size / largest).toArray());
  }

  @Override
  public double value(int group, double[] beta, double lambda) {
    return sizes[group] == 0 ? 0 : LASSO.value(group, beta, lambda / sizes[group]);
  }

  @Override
  public void prox(int group, double[] beta, double step, double lambda) {
    LASSO.prox(
        group, beta, step, sizes[group] == 0 ? Double.POSITIVE_INFINITY : lambda / sizes[group]);
  }

  @Override
  public double kktViolation(int group, double[] beta, double[] gradient, double lambda) {
    return sizes[group] == 0 ? 0 : LASSO.kktViolation(group, beta, gradient, lambda / sizes[group]);
  }

  @Override
  public double lambdaMax(int group, double[] gradient) {
    return sizes[group] * LASSO.lambdaMax(group, gradient);
  }
}
