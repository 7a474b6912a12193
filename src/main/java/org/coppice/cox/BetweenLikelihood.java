package org.coppice.cox;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.coppice.cox.Quadratic.Slope;

/**
 * Minus the sum of equation 13 over pairs between species, given the clustering: its gradient is
 * s^inter of section 4.1. The parameters are some of the ξ; the rest are 0.
 */
final class BetweenLikelihood implements Objective {
  /** The ξ of {@code from} on {@code to}, and if {@code mutual} also the reverse. */
  record Effect(int from, int to, boolean mutual) {}

  private final Pairs pairs;
  private final Correlations clustering;
  private final double[][] weights;
  private final List<Effect> effects;
  private final int[][] parameter;

  BetweenLikelihood(
      Pairs pairs, Correlations clustering, double[][] weights, List<Effect> effects) {
    this.pairs = pairs;
    this.clustering = clustering;
    this.weights = weights;
    this.effects = effects;
    parameter = new int[pairs.size()][pairs.size()];
    Arrays.stream(parameter).forEach(row -> Arrays.fill(row, -1));
    for (int k = 0; k < effects.size(); k++) {
      Effect effect = effects.get(k);
      parameter[effect.from][effect.to] = k;
      if (effect.mutual) {
        parameter[effect.to][effect.from] = k;
      }
    }
  }

  double[][] xi(double[] x) {
    double[][] xi = new double[pairs.size()][pairs.size()];
    for (int l = 0; l < xi.length; l++) {
      int[] row = parameter[l];
      Arrays.setAll(xi[l], i -> row[i] < 0 ? 0 : x[row[i]]);
    }
    return xi;
  }

  @Override
  public double value(double[] x) {
    Correlations g = clustering.with(xi(x));
    double sum = 0;
    for (int i = 0; i < pairs.size(); i++) {
      for (int j = 0; j < i; j++) {
        sum +=
            weights[i][j] == 0 || g.unrelated(i, j)
                ? 0
                : weights[i][j] * pairs.misfit(i, j, g.of(i, j));
      }
    }
    return sum;
  }

  @Override
  public Quadratic expand(double[] x) {
    return addTo(Quadratic.zero(effects.size()), x);
  }

  /** The gradient alone, for which the effects may be too many to hold a matrix. */
  double[] gradient(double[] x) {
    return addTo(new Quadratic(new double[effects.size()], new double[0][]), x).gradient();
  }

  private Quadratic addTo(Quadratic sums, double[] x) {
    double[][] xi = xi(x);
    Correlations g = clustering.with(xi);
    List<Slope> slopes = new ArrayList<>();
    for (int i = 0; i < pairs.size(); i++) {
      for (int j = 0; j < i; j++) {
        slopes.clear();
        addSlopes(slopes, g, xi, i, j);
        addSlopes(slopes, g, xi, j, i);
        if (weights[i][j] > 0 && !slopes.isEmpty()) {
          pairs.expand(sums, i, j, weights[i][j], g.of(i, j), slopes);
        }
      }
    }
    return sums;
  }

  /**
   * The derivatives of log g_ij by the effects on j: of i itself, and of each species that acts on
   * i.
   */
  private void addSlopes(List<Slope> slopes, Correlations g, double[][] xi, int i, int j) {
    if (parameter[i][j] >= 0) {
      double[] shape = g.overlap(i).clone();
      for (int b = 0; b < shape.length; b++) {
        shape[b] /= 1 + xi[i][j] * shape[b];
      }
      slopes.add(new Slope(parameter[i][j], 1, shape));
    }
    for (int l : g.sources(i)) {
      if (parameter[l][j] >= 0) {
        slopes.add(new Slope(parameter[l][j], xi[l][i] * g.cover(l), g.overlap(l)));
      }
    }
  }
}
