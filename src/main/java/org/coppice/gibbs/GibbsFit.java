package org.coppice.gibbs;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.coppice.regression.Newton;
import org.coppice.regression.path.PenaltyPath;
import org.coppice.space.Community;

/**
 * A path of fits, and the step that was chosen.
 *
 * @param criteria for each rule by name, its value at each step; lower is better
 */
public record GibbsFit(
    Community community, Model model, PenaltyPath path, int chosen, Map<String, double[]> criteria)
    implements Serializable {
  public CoefficientLayout layout() {
    return CoefficientLayout.of(community, model);
  }

  public FittedModel fitted() {
    return new FittedModel(community, model, path.steps().get(chosen).theta());
  }

  /** The coefficients as they are reported: NaN where the data give no finite value. */
  public double[] estimates() {
    return Newton.Estimate.finite(fitted().theta(), path.aliased(), path.diverged());
  }

  /** The same fit with other coefficients at the chosen step. */
  public GibbsFit with(double[] theta) {
    return new GibbsFit(community, model, path.with(chosen, theta), chosen, criteria);
  }

  /**
   * What the chosen step says of a pair.
   *
   * @param strength the sum of its coefficients over the terms: above 0 for attraction
   */
  public record Pair(int species, int other, boolean selected, double strength) {}

  /** Every pair, in the order of the layout. */
  public List<Pair> pairs() {
    CoefficientLayout layout = layout();
    double[] theta = path.steps().get(chosen).theta();
    List<Pair> pairs = new ArrayList<>();
    for (int a = 0; a < community.speciesCount(); a++) {
      for (int b = a; b < community.speciesCount(); b++) {
        boolean selected = false;
        double sum = 0;
        for (int t = 0; t < model.terms().size(); t++) {
          selected |= theta[layout.interaction(t, a, b)] != 0;
          sum += theta[layout.interaction(t, a, b)];
        }
        pairs.add(new Pair(a, b, selected, sum));
      }
    }
    return pairs;
  }

  /**
   * Whether none of the pair's coefficients diverged. If one did, only the sign of its strength
   * means anything.
   */
  public boolean isFinite(Pair pair) {
    if (path.diverged().length == 0) {
      return true;
    }
    CoefficientLayout layout = layout();
    return IntStream.range(0, model.terms().size())
        .allMatch(
            t ->
                Arrays.binarySearch(
                        path.diverged(), layout.interaction(t, pair.species(), pair.other()))
                    < 0);
  }
}
