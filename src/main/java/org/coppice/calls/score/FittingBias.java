package org.coppice.calls.score;

import java.util.Arrays;
import org.coppice.calls.lattice.Fields;
import org.coppice.calls.lattice.Lattice;
import org.coppice.calls.lattice.PlasticSequence;
import org.coppice.calls.residual.OwnModel;
import org.coppice.calls.residual.OwnTerms;
import org.coppice.linalg.VectorKernels;

/**
 * The bias that fitting a species' slopes gives its statistic with itself: the sum of k(u - v)
 * times the covariance of the fitted intensities at u and v. It is averaged over pairs of places
 * that are spread like the trees.
 */
final class FittingBias {
  private static final int MOST_DRAWS = 400;
  private static final int DRAWS_FOR_EACH_TREE = 8;

  private final OwnTerms terms;
  private final OwnModel model;
  private final float[] mass;
  private final int[] draws;
  private final double[] means;

  /** For each slope and draw: the slopes' covariance times the centred predictors there. */
  private final double[][] leverage;

  /** What must be added to a panel's statistic at each radius, given each cell's expected count. */
  static double[] of(OwnTerms terms, OwnModel model, float[] mass, ScoreScales scales) {
    double[] bias = new double[scales.radii().length];
    if (model.covariance().length > 0) {
      FittingBias fit = new FittingBias(terms, model, mass);
      double outer = scales.trend() > 0 ? fit.within(scales.trend()) : 0;
      for (int k = 0; k < bias.length; k++) {
        double inner = fit.within(scales.radii()[k]);
        bias[k] = inner + scales.contrast(k) * (inner - outer);
      }
    }
    return bias;
  }

  private FittingBias(OwnTerms terms, OwnModel model, float[] mass) {
    this.terms = terms;
    this.model = model;
    this.mass = mass;
    int trees = terms.panel().count(model.species());
    draws = new int[Math.min(MOST_DRAWS, DRAWS_FOR_EACH_TREE * trees)];
    double spacing = Fields.sum(mass) / draws.length;
    double passed = mass[0];
    for (int i = 0, cell = 0; i < draws.length; i++) {
      double target = spacing * (i + 0.01 + 0.98 * PlasticSequence.x(i));
      while (passed < target && cell < mass.length - 1) {
        passed += mass[++cell];
      }
      draws[i] = cell;
    }
    double[][] values = terms.columns(model.formula(), draws, false);
    means = Arrays.stream(values).mapToDouble(v -> Arrays.stream(v).sum() / v.length).toArray();
    leverage = new double[means.length][];
    Arrays.setAll(
        leverage,
        j ->
            VectorKernels.combine(
                values,
                model.covariance()[j],
                -VectorKernels.dot(model.covariance()[j], means),
                draws.length));
  }

  private double within(double radius) {
    Lattice lattice = terms.panel().lattice();
    int[] others = draws.clone();
    double[] weights = new double[draws.length];
    for (int i = 0; i < draws.length; i++) {
      double distance = radius * Math.sqrt(PlasticSequence.y(i));
      double angle = 2 * Math.PI * PlasticSequence.x(3L * i);
      int row = draws[i] / lattice.nx();
      double x =
          draws[i] % lattice.nx()
              + PlasticSequence.y(7L * i)
              + distance * Math.cos(angle) / lattice.dx();
      double y = row + PlasticSequence.x(11L * i) + distance * Math.sin(angle) / lattice.dy();
      if (terms.panel().cover().covers(x, y)) {
        others[i] = lattice.nx() * (int) y + (int) x;
        weights[i] = mass[others[i]] / terms.cover()[others[i]];
      }
    }
    double[][] values = terms.columns(model.formula(), others, false);
    double sum = 0;
    for (int j = 0; j < values.length; j++) {
      for (int i = 0; i < draws.length; i++) {
        sum += weights[i] * leverage[j][i] * (values[j][i] - means[j]);
      }
    }
    double trees = terms.panel().count(model.species());
    return sum * trees / draws.length * Math.PI * radius * radius / lattice.cellArea();
  }
}
