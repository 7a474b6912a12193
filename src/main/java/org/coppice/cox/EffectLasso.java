package org.coppice.cox;

import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.IntStream;
import org.coppice.shotnoise.ShotNoise;

/**
 * The lasso for the Cox model's interactions, fitted to the pairs between species. Each species'
 * clustering is held at its single fit: were it free, many weak parents with small effects would
 * escape the penalty.
 */
final class EffectLasso {
  /** A gain in log likelihood for each effect. */
  private static final double NEGLIGIBLE = 1e-5;

  private final ObservedPairs pairs;
  private final List<DirectedEffect> effects;
  private final double[][] between;
  private final double[][] spread;

  EffectLasso(ObservedPairs pairs, PairWeights weighting, List<DirectedEffect> effects) {
    this.pairs = pairs;
    this.effects = effects;
    spread = weighting.spread();
    between = weighting.between();
  }

  /**
   * What BIC charges for an effect: log n, or 2 log p where the candidates are so many that chance
   * would pass that.
   */
  double price() {
    return Math.max(Math.log((double) pairs.trees()), 2 * Math.log(effects.size()));
  }

  /**
   * The weighted likelihood, over that of independent species, once the model's nonzero effects are
   * refitted without penalty.
   */
  double refitted(ShotNoise model) {
    return 0
        - over(over(model, nonzero(model)).maximise(0, 100 * NEGLIGIBLE).model(), List.of())
            .value(new double[0]);
  }

  /** Each effect's score in standard deviations. An effect stays at 0 while this is below λ. */
  double[] scores(ShotNoise model) {
    CompositeLikelihood all = over(model, effects);
    double[] scores = all.gradient(all.unknowns().start());
    Arrays.setAll(scores, k -> Math.abs(scores[k]) / effects.get(k).total(spread));
    return scores;
  }

  List<DirectedEffect> nonzero(ShotNoise model) {
    return effects.stream().filter(effect -> effect.in(model.xi()) != 0).toList();
  }

  /**
   * The maximum under the penalty λ. It works on the effects that are nonzero or whose score
   * exceeds λ, until no other does.
   */
  ShotNoise solve(ShotNoise start, double lambda) {
    Set<Integer> working = new TreeSet<>();
    ShotNoise model = start;
    while (working.addAll(wanted(model, lambda))) {
      List<DirectedEffect> chosen = working.stream().map(effects::get).toList();
      CoxParameters.checkSize(chosen);
      CompositeLikelihood likelihood = over(model, chosen);
      Arrays.setAll(
          likelihood.unknowns().limits().penalty(), k -> lambda * chosen.get(k).total(spread));
      model = likelihood.maximise(0, NEGLIGIBLE).model();
    }
    return model;
  }

  private List<Integer> wanted(ShotNoise model, double lambda) {
    double[] scores = scores(model);
    return IntStream.range(0, scores.length)
        .filter(k -> scores[k] > lambda || effects.get(k).in(model.xi()) != 0)
        .boxed()
        .toList();
  }

  private CompositeLikelihood over(ShotNoise model, List<DirectedEffect> unknown) {
    return new CompositeLikelihood(
        pairs, between, new CoxParameters(model, unknown, false, pairs.bins()));
  }
}
