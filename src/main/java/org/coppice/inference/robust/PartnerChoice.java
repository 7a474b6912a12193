package org.coppice.inference.robust;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import org.apache.commons.math3.distribution.ChiSquaredDistribution;
import org.coppice.linalg.Cholesky;
import org.coppice.linalg.VectorKernels;

/**
 * Screens the pairs by their score statistics, to choose those of the working model. All other
 * estimates are adjusted for these. A small community gets all its pairs, and a large one those
 * that are evident.
 */
final class PartnerChoice {
  /** A species may have one cross column for so many of its trees, and always one partner. */
  private static final long TREES_PER_COLUMN = 5;

  /** Up to so many cross columns for a species, no pair needs evidence. */
  private static final int FEW_COLUMNS = 24;

  /** The Jacobian of so many unknowns is factored in a fraction of a second. */
  private static final int MOST_UNKNOWNS = 600;

  /** The chance that a pair which does not interact is evident. */
  private static final double CHANCE = 0.001;

  private record Candidate(int a, int b, double statistic) {}

  private PartnerChoice() {}

  /**
   * Joins pairs in a model that has none, the most evident first.
   *
   * @param trees each species' number of trees in the fit
   */
  static void join(WorkingModel model, JointEquations equations, long[] trees) {
    int terms = model.terms();
    int[] species = model.species();
    List<Candidate> candidates = new ArrayList<>();
    double evident =
        new ChiSquaredDistribution(null, terms).inverseCumulativeProbability(1 - CHANCE);
    int all = terms * (species.length - 1);
    for (int i = 0; i < species.length; i++) {
      for (int k = i + 1; k < species.length; k++) {
        int a = species[i];
        int b = species[k];
        double statistic =
            statistic(new PairEquations(equations, terms, a, (k - 1) * terms, b, i * terms));
        if (statistic > evident
            || (all <= FEW_COLUMNS && Math.min(trees[a], trees[b]) >= TREES_PER_COLUMN * all)) {
          candidates.add(new Candidate(a, b, statistic));
        }
      }
    }
    candidates.sort(Comparator.comparingDouble(Candidate::statistic).reversed());
    int unknowns = 0;
    for (Candidate pair : candidates) {
      if (unknowns + terms <= MOST_UNKNOWNS
          && hasRoom(model, pair.a(), trees)
          && hasRoom(model, pair.b(), trees)) {
        model.join(pair.a(), pair.b());
        unknowns += terms;
      }
    }
  }

  private static boolean hasRoom(WorkingModel model, int a, long[] trees) {
    int partners = model.partners(a).length;
    return partners == 0 || TREES_PER_COLUMN * (partners + 1) * model.terms() <= trees[a];
  }

  /** Both species count each meeting, which can double the score's variance. */
  private static double statistic(PairEquations pair) {
    double[] score = pair.score();
    double[][] triangle = pair.information();
    Arrays.setAll(triangle, t -> Arrays.copyOf(triangle[t], t + 1));
    return VectorKernels.dot(score, new Cholesky(triangle).solve(score)) / 2;
  }
}
