package org.coppice.cox;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.coppice.shotnoise.ShotNoise;

/**
 * The lasso path of the Cox model's interactions, and the step that BIC chooses.
 *
 * @param chosen an index into the steps
 * @param model that of the chosen step
 */
public record EffectLassoPath(List<EffectLassoPath.Step> steps, int chosen, ShotNoise model) {
  /** One penalty. The likelihood is the refit's gain over independent species. */
  public record Step(double lambda, int nonzero, double likelihood, double bic) {}

  private static final double FALL = 0.9;
  private static final double LEAST_LAMBDA = 1;

  /** The path ends after so many steps that are no better than the best. */
  private static final int PATIENCE = 3;

  /**
   * Walks the path from independent species.
   *
   * @param fixed a penalty at which to end and which is then chosen, or NaN. At 0 there are no
   *     steps
   */
  static EffectLassoPath walk(EffectLasso lasso, ShotNoise independent, double fixed) {
    if (fixed == 0) {
      return new EffectLassoPath(List.of(), -1, independent);
    }
    boolean free = Double.isNaN(fixed);
    double end = free ? LEAST_LAMBDA : fixed;
    double price = lasso.price();

    double lambda = Math.max(end, Arrays.stream(lasso.scores(independent)).max().orElse(0));
    List<Step> steps = new ArrayList<>();
    ShotNoise model = independent;
    ShotNoise best = model;
    int chosen = 0;
    while (true) {
      model = lasso.solve(model, lambda);
      double gain = lasso.refitted(model);
      int nonzero = lasso.nonzero(model).size();
      steps.add(new Step(lambda, nonzero, gain, price * nonzero - 2 * gain));
      if (!free || price * nonzero - 2 * gain < steps.get(chosen).bic) {
        chosen = steps.size() - 1;
        best = model;
      }
      // Far above the noise, a rise in BIC is the price of effects that have only just entered.
      boolean beyond = steps.size() - chosen > PATIENCE && lambda * lambda < price * 2 / 3;
      if (lambda <= end || (free && (beyond || nonzero > CoxParameters.MAX_EFFECTS / 3))) {
        return new EffectLassoPath(List.copyOf(steps), chosen, best);
      }
      lambda = Math.max(end, FALL * lambda);
    }
  }

  /** The chosen penalty; 0 without a path. */
  public double lambda() {
    return steps.isEmpty() ? 0 : steps.get(chosen).lambda;
  }
}
