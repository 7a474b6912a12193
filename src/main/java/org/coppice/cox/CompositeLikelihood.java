package org.coppice.cox;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.coppice.scoring.FisherScoring;
import org.coppice.scoring.QuadraticModel;
import org.coppice.scoring.QuadraticModel.Slope;
import org.coppice.scoring.SmoothObjective;
import org.coppice.shotnoise.Clustering;
import org.coppice.shotnoise.ShotNoise;

/**
 * The second-order composite likelihood of the Cox model, as a loss: minus a weighted sum of
 * equation 13 over pairs of species, measured from its value at g = 1.
 *
 * @param weights for each pair of species, of which the lower triangle is used
 */
record CompositeLikelihood(ObservedPairs pairs, double[][] weights, CoxParameters unknowns)
    implements SmoothObjective {
  /** The cost, on the scale of a log likelihood, of a κ that is e times its greatest. */
  private static final double STIFFNESS = 200;

  /** Where a search ended. */
  record Search(ShotNoise model, boolean converged) {}

  /**
   * Maximises the likelihood, less any penalty in the limits of the unknowns, until steps are
   * within the tolerance or their gain for each unknown is negligible.
   */
  Search maximise(double tolerance, double negligible) {
    double[] x = unknowns.start();
    boolean converged =
        FisherScoring.minimise(this, x, unknowns.limits(), tolerance, negligible * x.length);
    return new Search(unknowns.model(x), converged);
  }

  @Override
  public double value(double[] x) {
    ShotNoise model = unknowns.model(x);
    PairCorrelations g = new PairCorrelations(model, pairs.bins());
    double sum = 0;
    for (int i = 0; i < pairs.size(); i++) {
      double excess = excess(model, i);
      sum += excess > 0 ? stiffness(i) * excess * excess : 0;
      for (int j = 0; j <= i; j++) {
        sum +=
            weights[i][j] == 0 || (i != j && g.unrelated(i, j))
                ? 0
                : weights[i][j] * pairs.misfit(i, j, g.of(i, j));
      }
    }
    return sum;
  }

  @Override
  public QuadraticModel expand(double[] x) {
    return addTo(QuadraticModel.zero(unknowns.size()), x);
  }

  /** The gradient alone, for which the unknowns may be too many to hold a matrix. */
  double[] gradient(double[] x) {
    return addTo(new QuadraticModel(new double[unknowns.size()], new double[0][]), x).gradient();
  }

  private QuadraticModel addTo(QuadraticModel sums, double[] x) {
    ShotNoise model = unknowns.model(x);
    Derivatives at = new Derivatives(unknowns, model, pairs.bins());
    for (int i = 0; i < pairs.size(); i++) {
      double excess = excess(model, i);
      if (excess > 0) { // log κ is log cover − 2 log ω, but for a constant.
        sums.addSquare(
            stiffness(i),
            excess,
            List.of(
                new Slope(unknowns.cover(i), 1, new double[] {1}),
                new Slope(unknowns.cover(i) + 1, -2, new double[] {1})));
      }
      for (int j = 0; j <= i; j++) {
        List<Slope> slopes = weights[i][j] == 0 ? List.of() : at.of(i, j);
        if (!slopes.isEmpty()) {
          pairs.expand(sums, i, j, weights[i][j], at.g.of(i, j), slopes);
        }
      }
    }
    return sums;
  }

  /**
   * How far an unknown log κ is above its greatest. That limit cuts across two unknowns, so it is a
   * steep cost.
   */
  private double excess(ShotNoise model, int i) {
    return unknowns.cover(i) < 0
        ? 0
        : Math.log(model.species().get(i).kappa() / CoxParameters.greatestKappa(pairs, i));
  }

  private double stiffness(int i) {
    return STIFFNESS * weights[i][i] * pairs.noise(i) * pairs.noise(i);
  }

  /** The derivatives of log g_ij, factor by factor of equations 9 and 10. */
  private static final class Derivatives {
    private final CoxParameters unknowns;
    private final double[][] xi;
    private final PairCorrelations g;

    /** The derivative of each species' overlap by its log ω. */
    private final double[][] widening;

    Derivatives(CoxParameters unknowns, ShotNoise model, DistanceNodes bins) {
      this.unknowns = unknowns;
      xi = model.xi();
      g = new PairCorrelations(model, bins);
      widening = new double[model.size()][bins.nodes()];
      for (int l = 0; l < widening.length; l++) {
        Clustering own = model.species().get(l);
        if (unknowns.cover(l) >= 0) {
          Arrays.setAll(
              widening[l],
              b ->
                  -own.kernel().overlapPeak()
                      * own.kernel().overlapSlope(bins.distance(b) / own.omega()));
        }
      }
    }

    List<Slope> of(int i, int j) {
      List<Slope> slopes = new ArrayList<>();
      if (i != j) {
        direct(slopes, i, j);
        direct(slopes, j, i);
        throughParents(slopes, j, i, 1);
      } else if (unknowns.cover(i) >= 0) {
        slopes.add(
            new Slope(
                unknowns.cover(i), -1 / g.cover(i), divided(g.overlap(i), 1 / g.cover(i), i)));
        slopes.add(
            new Slope(
                unknowns.cover(i) + 1, 1 / g.cover(i), divided(widening[i], 1 / g.cover(i), i)));
      }
      throughParents(slopes, i, j, i == j ? 2 : 1);
      for (int l : g.sources(i)) {
        double scale = xi[l][i] * xi[l][j] * g.cover(l);
        if (scale != 0 && unknowns.cover(l) >= 0) {
          slopes.add(new Slope(unknowns.cover(l), scale, g.overlap(l)));
          slopes.add(new Slope(unknowns.cover(l) + 1, scale, widening[l]));
        }
      }
      return slopes;
    }

    /** Of the factor 1 + ξ_ij overlap_i. */
    private void direct(List<Slope> slopes, int i, int j) {
      if (unknowns.effect(i, j) >= 0) {
        slopes.add(new Slope(unknowns.effect(i, j), 1, divided(g.overlap(i), xi[i][j], i)));
      }
      if (unknowns.cover(i) >= 0 && xi[i][j] != 0) {
        slopes.add(new Slope(unknowns.cover(i) + 1, xi[i][j], divided(widening[i], xi[i][j], i)));
      }
    }

    /** By the effect on j of each species that acts on i. */
    private void throughParents(List<Slope> slopes, int i, int j, int times) {
      for (int l : g.sources(i)) {
        if (unknowns.effect(l, j) >= 0) {
          slopes.add(new Slope(unknowns.effect(l, j), times * xi[l][i] * g.cover(l), g.overlap(l)));
        }
      }
    }

    /** A curve divided by 1 + strength × the species' overlap. */
    private double[] divided(double[] curve, double strength, int species) {
      if (strength == 0) {
        return curve;
      }
      double[] overlap = g.overlap(species);
      double[] values = new double[curve.length];
      for (int b = 0; b < values.length; b++) {
        values[b] = curve[b] / (1 + strength * overlap[b]);
      }
      return values;
    }
  }
}
