package org.coppice.inference;

import java.io.Serializable;
import java.util.Map;
import org.coppice.gibbs.GibbsFit;
import org.coppice.inference.robust.RobustEstimates;
import org.coppice.inference.selection.SelectedSteps;
import org.coppice.inference.variance.Intervals;
import org.coppice.inference.variance.Refit;
import org.jspecify.annotations.Nullable;

/**
 * The result of {@link Inference}: a fit with its selection and its uncertainty.
 *
 * @param fit at the chosen step, and averaged over the draws of dummies
 * @param noise each coefficient's standard deviation between those draws, or null with one draw
 * @param refit null if no intervals were computed
 * @param sandwich null if standard errors were not computed
 * @param robust null if the robust estimates were not computed
 * @param cancelled the coefficients without a standard error because the sandwich's terms cancel
 * @param matrices empty unless they were asked for
 */
public record Findings(
    GibbsFit fit,
    SelectedSteps choices,
    double @Nullable [] noise,
    @Nullable Refit refit,
    @Nullable Intervals sandwich,
    int[] cancelled,
    @Nullable Intervals bootstrap,
    @Nullable RobustEstimates robust,
    Findings.Matrices matrices)
    implements Serializable {
  /** Lower triangles by name, and the coefficient of each of their rows. */
  public record Matrices(int[] coefficients, Map<String, double[][]> triangles)
      implements Serializable {
    static final Matrices NONE = new Matrices(new int[0], Map.of());
  }

  /** The sandwich's intervals, which are all NaN if they were not computed. */
  public Intervals intervals() {
    return sandwich != null ? sandwich : Intervals.none(fit.layout().size());
  }
}
