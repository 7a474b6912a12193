package org.coppice.regression;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.coppice.base.Checkpoints;
import org.coppice.base.Numbers;
import org.coppice.base.Progress;
import org.coppice.base.RunFailed;
import org.jspecify.annotations.Nullable;

/**
 * Proximal Newton along a path of penalties (Lee, Sun and Saunders 2014). Each pass over the rows
 * gives the exact gradient, and so checks optimality. A stratum's Hessian costs many passes, so it
 * is corrected by secants, and computed afresh only when it mispredicts the gradient.
 */
public final class PathSolver {
  /** Up to this width a Hessian costs no more than the rest of a pass. */
  private static final int NARROW = 16;

  static double MISS = Double.parseDouble(System.getProperty("miss", "0.3"));
  static double INNER = Double.parseDouble(System.getProperty("inner", "0.3"));
  static double FLOOR = Double.parseDouble(System.getProperty("floor", "0.5"));
  static boolean BFGS = !Boolean.getBoolean("nobfgs");
  static boolean GUESS = !Boolean.getBoolean("noguess");

  private final Loss loss;
  private final Objective objective;
  private final Groups groups;
  private final int mostPasses;
  private final double largest;
  private final double tolerance;
  private final boolean[] stale;
  private Loss.Point point;
  private double[] earlier;

  private PathSolver(
      Design design, Groups groups, Penalty penalty, Schedule schedule, Newton.Estimate free) {
    this.groups = groups;
    loss = new Loss(design, j -> Arrays.binarySearch(free.aliased(), j) < 0);
    objective = new Objective(design, groups, penalty);
    mostPasses = schedule.passes();
    point = loss.at(free.theta(), s -> true);
    earlier = free.theta();
    largest = objective.entry(loss.global(s -> point.gradients()[s]));
    tolerance = schedule.toleranceFor(design) * largest;
    stale = new boolean[loss.strata()];
  }

  /** The path. It throws {@link RunFailed} if a step does not converge. */
  public static PenaltyPath solve(
      Design design,
      Groups groups,
      Penalty penalty,
      Schedule schedule,
      Checkpoints checkpoints,
      Progress progress) {
    boolean[] penalised = groups.penalised();
    Newton.Estimate free = Newton.fit(design, j -> !penalised[j], schedule.passes());
    PathSolver solver = new PathSolver(design, groups, penalty, schedule, free);
    double[] lambdas = schedule.lambdas(solver.largest);
    List<PenaltyPath.Step> steps = new ArrayList<>();
    for (double lambda : lambdas) {
      steps.add(solver.solve(lambda));
      progress.advance("path", steps.size(), lambdas.length);
    }
    return PenaltyPath.of(steps, solver.largest, design, groups, free);
  }

  private PenaltyPath.Step solve(double lambda) {
    double[] guess = GUESS ? extrapolation() : null;
    earlier = point.theta();
    int passes = 0;
    double violation = violation(lambda);
    // Even a fit that is still within the tolerance takes one step, so that no two lambdas share
    // one.
    while (lambda < largest && (passes == 0 || violation > tolerance)) {
      passes += improve(lambda, violation, passes == 0 ? guess : null);
      violation = violation(lambda);
      if (passes >= mostPasses && !(violation <= tolerance)) {
        throw new RunFailed(
            "The fit did not converge at lambda = "
                + Numbers.brief(lambda)
                + ": after "
                + passes
                + " passes over the rows, optimality is still violated by "
                + Numbers.brief(violation / largest)
                + " of the largest lambda. Raise penalty.passes, penalty.tolerance or penalty.ratio.");
      }
    }
    return new PenaltyPath.Step(
        lambda,
        point.theta(),
        -point.value(),
        groups.nonzero(point.theta()),
        largest == 0 ? 0 : violation / largest,
        passes);
  }

  /** The last step of the path once more, but not across 0. */
  private double[] extrapolation() {
    double[] theta = point.theta();
    double[] step = new double[theta.length];
    for (int j = 0; j < step.length; j++) {
      double change = Double.isFinite(theta[j]) ? theta[j] - earlier[j] : 0;
      step[j] =
          (theta[j] + change) * theta[j] > 0 ? change : Double.isFinite(theta[j]) ? -theta[j] : 0;
    }
    return step;
  }

  private double violation(double lambda) {
    return objective.violation(point.theta(), loss.global(s -> point.gradients()[s]), lambda);
  }

  /** Moves to a point with a lower objective, and gives the number of passes that this took. */
  private int improve(double lambda, double violation, double @Nullable [] guess) {
    double ceiling = objective.value(point, lambda) * (1 + Newton.ROUNDING);
    double inner = Math.max(INNER * Math.min(tolerance, violation), 0.003 * violation);
    Descent.Proposal proposal = Descent.from(loss, objective, point, lambda, inner, guess);
    double[][] predicted =
        IntStream.range(0, stale.length)
            .mapToObj(s -> loss.curvature(s).centre(point.gradients()[s]))
            .toArray(double[][]::new);
    boolean[] refreshed = new boolean[stale.length];
    for (int s = 0; s < stale.length; s++) {
      refreshed[s] = stale[s] || loss.coefficients(s).length <= NARROW;
    }
    Loss.Point next = loss.at(proposal.theta(), s -> refreshed[s]);
    if (objective.value(next, lambda) <= ceiling) {
      for (int s = 0; s < stale.length; s++) {
        stale[s] = !refreshed[s] && learn(s, next, predicted[s], proposal.slopes()[s]);
      }
      point = next;
      return 1;
    }
    return 1 + backtrack(lambda, inner, ceiling);
  }

  /** Corrects a stratum's Hessian by what the step showed, and says whether it was far off. */
  private boolean learn(int s, Loss.Point next, double[] before, double[] expected) {
    Curvature curvature = loss.curvature(s);
    double[] seen = curvature.centre(next.gradients()[s]);
    double missed = 0;
    double changed = 0;
    for (int c = 1; c < seen.length; c++) {
      double scale = objective.gradientScale(loss.coefficients(s)[c]);
      missed = Math.max(missed, Math.abs(seen[c] - expected[c]) * scale);
      seen[c] -= before[c];
      changed = Math.max(changed, Math.abs(seen[c]) * scale);
    }
    if (BFGS && missed > 0.1 * tolerance) {
      double[] step = loss.local(s, next.theta());
      Kernels.addScaled(step, -1, loss.local(s, point.theta()));
      curvature.learn(step, seen);
    }
    return missed > FLOOR * tolerance && missed > MISS * changed;
  }

  /** The safe step: exact Hessians, and halving until the objective falls. */
  private int backtrack(double lambda, double inner, double ceiling) {
    point = loss.at(point.theta(), s -> true);
    Arrays.fill(stale, false);
    double[] from = point.theta();
    double[] to = Descent.from(loss, objective, point, lambda, inner, null).theta();
    int passes = 1;
    while (passes++ < mostPasses) {
      Loss.Point next = loss.at(to, s -> false);
      if (objective.value(next, lambda) <= ceiling) {
        point = next;
        break;
      }
      Arrays.setAll(to, j -> (from[j] + to[j]) / 2);
    }
    return passes;
  }
}
