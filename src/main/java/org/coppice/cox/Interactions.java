package org.coppice.cox;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.coppice.base.BadInput;
import org.coppice.base.Numbers;
import org.coppice.cox.BetweenLikelihood.Effect;
import org.coppice.cox.model.Clustering;

/** The current estimate of ξ, and the search for it given the clustering. */
final class Interactions {
  static final double LEAST = -0.999;
  static final double GREATEST = 100;

  /** The information matrix of so many effects takes 128 MB. */
  static final int MOST_EFFECTS = 4000;

  private final Pairs pairs;
  private final Weighting weighting;
  private final List<Effect> effects = new ArrayList<>();
  private final double[] loadings;
  private final double[] values;

  /** Starts from ξ = 0. Only clustered species have parents, and so effects. */
  Interactions(Pairs pairs, List<Clustering> alone, Weighting weighting, boolean symmetric) {
    this.pairs = pairs;
    this.weighting = weighting;
    for (int from = 0; from < pairs.size(); from++) {
      for (int to = 0; to < pairs.size(); to++) {
        boolean mutual = symmetric && alone.get(to).clustered();
        if (from != to
            && alone.get(from).clustered()
            && pairs.enough(from, to)
            && (from < to || !mutual)) {
          effects.add(new Effect(from, to, mutual));
        }
      }
    }
    double[][] spread = weighting.spread();
    loadings =
        effects.stream()
            .mapToDouble(
                e -> spread[e.from()][e.to()] + (e.mutual() ? spread[e.to()][e.from()] : 0))
            .toArray();
    values = new double[effects.size()];
  }

  /** The estimates themselves, which the caller may copy or reset. */
  double[] values() {
    return values;
  }

  int nonzero() {
    return (int) Arrays.stream(values).filter(value -> value != 0).count();
  }

  BetweenLikelihood likelihood(Correlations clustering) {
    return new BetweenLikelihood(pairs, clustering, weighting.pairs(), effects);
  }

  /**
   * Each effect's score in standard deviations. The lasso holds an effect at 0 while this is below
   * λ.
   */
  double[] scores(Correlations clustering) {
    double[] scores = likelihood(clustering).gradient(values);
    Arrays.setAll(scores, k -> Math.abs(scores[k]) / loadings[k]);
    return scores;
  }

  /**
   * Maximises the likelihood less the penalty. It works on the effects that are nonzero or whose
   * score exceeds λ, until no other does.
   *
   * @return whether it converged
   */
  boolean solve(Correlations clustering, double lambda, double tolerance) {
    boolean[] working = new boolean[values.length];
    boolean converged = true;
    while (true) {
      double[] scores = lambda == 0 ? values : scores(clustering);
      int[] entering =
          IntStream.range(0, values.length)
              .filter(k -> !working[k] && (lambda == 0 || values[k] != 0 || scores[k] > lambda))
              .toArray();
      if (entering.length == 0) {
        return converged;
      }
      Arrays.stream(entering).forEach(k -> working[k] = true);
      converged =
          solve(
              clustering,
              lambda,
              tolerance,
              IntStream.range(0, values.length).filter(k -> working[k]).toArray());
    }
  }

  private boolean solve(Correlations clustering, double lambda, double tolerance, int[] working) {
    if (working.length > MOST_EFFECTS) {
      throw new BadInput(
          "The fit needs "
              + Numbers.count(working.length)
              + " interactions at once, and the limit is "
              + Numbers.count(MOST_EFFECTS)
              + ". Set cox.penalty = lasso with a larger cox.lambda, or keep fewer species.");
    }
    double[] x = Arrays.stream(working).mapToDouble(k -> values[k]).toArray();
    Limits limits = Limits.of(x.length, LEAST, GREATEST);
    Arrays.setAll(limits.penalty(), k -> lambda * loadings[working[k]]);
    List<Effect> chosen = Arrays.stream(working).mapToObj(effects::get).toList();
    boolean converged =
        Scoring.minimise(
            new BetweenLikelihood(pairs, clustering, weighting.pairs(), chosen),
            x,
            limits,
            tolerance);
    for (int k = 0; k < x.length; k++) {
      values[working[k]] = x[k];
    }
    return converged;
  }
}
