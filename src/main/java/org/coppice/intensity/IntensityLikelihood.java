package org.coppice.intensity;

import java.util.Arrays;
import java.util.List;
import org.coppice.linalg.MatrixProducts;
import org.coppice.linalg.VectorKernels;
import org.coppice.scoring.QuadraticModel;
import org.coppice.scoring.SmoothObjective;
import org.jspecify.annotations.Nullable;

/**
 * Minus equation 11 for one species, as a function of the slopes: each plot's intercept is at its
 * best.
 */
public final class IntensityLikelihood implements SmoothObjective {
  private static final double TRACE = 1e-6;

  private final List<CovariateQuadrature> plots;
  private final int[] counts;
  private final double[] totals;
  private final double[][] masses;
  private double @Nullable [] massesAt;

  /** Takes the species' number of trees in each plot, and its {@link CovariateTotals}. */
  public IntensityLikelihood(List<CovariateQuadrature> plots, int[] counts, double[] totals) {
    this.plots = plots;
    this.counts = counts;
    this.totals = totals;
    masses = new double[plots.size()][];
  }

  /** The integral of exp(slopes · centred covariates) over each piece of a plot. */
  private double[] mass(int plot, double[] slopes) {
    if (!Arrays.equals(massesAt, slopes)) {
      massesAt = slopes.clone();
      Arrays.setAll(
          masses,
          p -> {
            double[] areas = plots.get(p).areas();
            double[] mass = new double[areas.length];
            MatrixProducts.add(mass, slopes, plots.get(p).values(), slopes.length, 0, mass.length);
            for (int k = 0; k < mass.length; k++) {
              mass[k] = areas[k] * Math.exp(mass[k]);
            }
            return mass;
          });
    }
    return masses[plot];
  }

  private static double sum(double[] values) {
    double sum = 0;
    for (double value : values) {
      sum += value;
    }
    return sum;
  }

  /** The intercept with which the intensity integrates to the plot's count. */
  public double intercept(int plot, double[] slopes) {
    return Math.log(counts[plot] / sum(mass(plot, slopes)))
        - VectorKernels.dot(slopes, plots.get(plot).centres());
  }

  /** The share of the species' plots in which its intensity is more than a trace of its mean. */
  public double occupied(double[] slopes) {
    double whole = 0;
    double part = 0;
    for (int p = 0; p < counts.length; p++) {
      double[] mass = mass(p, slopes);
      double[] areas = plots.get(p).areas();
      double least = TRACE * sum(mass) / plots.get(p).area();
      for (int k = 0; k < mass.length && counts[p] > 0; k++) {
        whole += areas[k];
        part += mass[k] > least * areas[k] ? areas[k] : 0;
      }
    }
    return whole > 0 ? part / whole : 1;
  }

  @Override
  public double value(double[] slopes) {
    double value = -VectorKernels.dot(slopes, totals);
    for (int p = 0; p < counts.length; p++) {
      value += counts[p] * Math.log(sum(mass(p, slopes)) / plots.get(p).area());
    }
    return value;
  }

  @Override
  public QuadraticModel expand(double[] slopes) {
    QuadraticModel sums = QuadraticModel.zero(slopes.length);
    Arrays.setAll(sums.gradient(), c -> -totals[c]);
    for (int p = 0; p < counts.length; p++) {
      double[] mass = mass(p, slopes);
      double[][] z = plots.get(p).values();
      double whole = sum(mass);
      double[] mean =
          Arrays.stream(z).mapToDouble(values -> VectorKernels.dot(mass, values) / whole).toArray();
      double[] weighted = new double[mass.length];
      for (int c = 0; c < z.length; c++) {
        sums.gradient()[c] += counts[p] * mean[c];
        for (int k = 0; k < mass.length; k++) {
          weighted[k] = mass[k] * (z[c][k] - mean[c]);
        }
        double drift = sum(weighted);
        for (int d = 0; d <= c; d++) {
          sums.information()[c][d] +=
              counts[p] * (VectorKernels.dot(weighted, z[d]) - drift * mean[d]) / whole;
          sums.information()[d][c] = sums.information()[c][d];
        }
      }
    }
    return sums;
  }
}
