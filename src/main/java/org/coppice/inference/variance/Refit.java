package org.coppice.inference.variance;

import java.io.Serializable;
import java.util.Arrays;
import java.util.function.IntPredicate;
import org.coppice.base.Progress;
import org.coppice.base.RunFailed;
import org.coppice.gibbs.CoefficientLayout;
import org.coppice.gibbs.GibbsFit;
import org.coppice.gibbs.PenaltySpec;
import org.coppice.regression.Design;
import org.coppice.regression.Newton;
import org.jspecify.annotations.Nullable;

/**
 * The post-selection refit: the selected model fitted without the penalty, to which the intervals
 * belong.
 *
 * @param again whether it had to be fitted again, since the fit was penalised
 * @param estimates theta as it is reported: NaN where it is not selected or not finite
 * @param diverged the coefficients that the second fit found to be infinite
 */
public record Refit(
    boolean again, double[] theta, double[] estimates, boolean[] free, int[] diverged)
    implements Serializable {
  /** The refit, or null with a warning if it fails. */
  public static @Nullable Refit of(
      PenaltySpec penalty, Design design, GibbsFit fit, Progress progress) {
    double[] theta = fit.fitted().theta();
    boolean[] free = free(penalty, fit);
    if (!penalty.kind().selects()) {
      return new Refit(false, theta, fit.estimates(), free, new int[0]);
    }
    try {
      Newton.Estimate refit = Newton.fit(design, j -> free[j], theta, penalty.schedule().passes());
      ErrorSpec.warn(
          progress, fit.layout(), refit.diverged(), "without the penalty the estimate is infinite");
      double[] estimates = refit.finite();
      // It starts where the path left an infinite estimate, and there the loss is already flat.
      double[] penalised = fit.estimates();
      Arrays.setAll(
          estimates, j -> free[j] && !Double.isNaN(penalised[j]) ? estimates[j] : Double.NaN);
      return new Refit(true, refit.theta(), estimates, free, refit.diverged());
    } catch (RunFailed failure) {
      progress.warn(
          "No intervals: the selected model could not be refitted. " + failure.getMessage());
      return null;
    }
  }

  public static boolean[] free(PenaltySpec penalty, GibbsFit fit) {
    IntPredicate selected = selected(fit.layout(), fit.fitted().theta());
    boolean[] free = new boolean[fit.layout().size()];
    for (int j = 0; j < free.length; j++) {
      free[j] = !penalty.kind().selects() || selected.test(j);
    }
    return free;
  }

  /** The coefficients that are never penalised, and the others that are not 0. */
  public static IntPredicate selected(CoefficientLayout layout, double[] theta) {
    return j -> theta[j] != 0 || j < layout.strata() || j >= layout.covariate(0, 0);
  }
}
