package org.coppice.simulation;

import java.io.Serializable;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.coppice.base.BadInput;
import org.coppice.gibbs.CoefficientLayout;
import org.coppice.gibbs.FittedModel;
import org.coppice.gibbs.Model;
import org.coppice.space.Community;
import org.coppice.space.Mosaic;
import org.coppice.space.Plot;

/**
 * Log-linear intensities for simulation: exp(intercept + slopes . covariates), for each species and
 * plot.
 */
public final class Intensities implements Serializable {
  private static final long serialVersionUID = 1L;

  /** A plot's pieces, and each covariate's value on them. */
  private record Ground(Mosaic mosaic, List<double[]> covariates) implements Serializable {
    static Ground of(Plot plot) {
      Mosaic mosaic = new Mosaic(plot.window(), plot.covariates());
      return new Ground(mosaic, plot.covariates().stream().map(mosaic::values).toList());
    }
  }

  private final Community community;
  private final List<Ground> grounds;
  private final double[][] intercepts;
  private final double[][] slopes;

  private Intensities(
      Community community, List<Ground> grounds, double[][] intercepts, double[][] slopes) {
    this.community = community;
    this.grounds = grounds;
    this.intercepts = intercepts;
    this.slopes = slopes;
  }

  /**
   * Intensities from their coefficients.
   *
   * @param intercepts for each plot and species; minus infinity where a species is absent
   * @param slopes for each species and covariate
   */
  public static Intensities logLinear(
      Community community, double[][] intercepts, double[][] slopes) {
    return new Intensities(
        community, community.plots().stream().map(Ground::of).toList(), intercepts, slopes);
  }

  /** The first-order part of a Gibbs model. */
  public static Intensities of(FittedModel fitted) {
    CoefficientLayout layout = fitted.layout();
    double[][] intercepts = new double[layout.plots().size()][layout.species().size()];
    double[][] slopes = new double[layout.species().size()][layout.covariates().size()];
    for (int a = 0; a < slopes.length; a++) {
      for (int p = 0; p < intercepts.length; p++) {
        intercepts[p][a] = fitted.theta()[layout.intercept(p, a)];
      }
      for (int c = 0; c < slopes[a].length; c++) {
        slopes[a][c] = fitted.theta()[layout.covariate(c, a)];
      }
    }
    return logLinear(fitted.community(), intercepts, slopes);
  }

  /**
   * These slopes for each species and covariate, with intercepts under which the community's counts
   * are the expected ones.
   */
  public Intensities withSlopes(double[][] others) {
    double[][] scaled = new double[intercepts.length][others.length];
    for (int p = 0; p < scaled.length; p++) {
      Ground ground = grounds.get(p);
      for (int a = 0; a < others.length; a++) {
        double[] logs = logs(ground, 0, others[a]);
        double top = Arrays.stream(logs).filter(Double::isFinite).max().orElse(0);
        double total = trend(ground, -top, others[a]).total();
        if (total == 0) {
          throw new BadInput(
              "The covariates have no data inside the window "
                  + ground.mosaic().window().bounds()
                  + ". Give both in the same coordinates.");
        }
        scaled[p][a] = Math.log(community.plots().get(p).counts()[a] / total) - top;
      }
    }
    return new Intensities(community, grounds, scaled, others);
  }

  public Community community() {
    return community;
  }

  public double intercept(int plot, int species) {
    return intercepts[plot][species];
  }

  /** For each species and covariate. */
  public double[][] slopes() {
    return slopes;
  }

  /** A Gibbs model with these trends, and the interactions of these coefficients. */
  public FittedModel under(Model model, double[] interactions) {
    CoefficientLayout layout = CoefficientLayout.of(community, model);
    double[] theta = interactions.clone();
    for (int a = 0; a < slopes.length; a++) {
      for (int p = 0; p < intercepts.length; p++) {
        theta[layout.intercept(p, a)] = intercepts[p][a];
      }
      for (int c = 0; c < slopes[a].length; c++) {
        theta[layout.covariate(c, a)] = slopes[a][c];
      }
    }
    return new FittedModel(community, model, theta);
  }

  /** The number of values that the trends of all species in a plot would hold. */
  public long size(int plot) {
    return (long) grounds.get(plot).mosaic().size() * slopes.length;
  }

  public Trend trend(int plot, int species) {
    return trend(grounds.get(plot), intercepts[plot][species], slopes[species]);
  }

  /** The log intensity at a point of the plot's bounding box; NaN where a covariate has no data. */
  public double logAt(int plot, int species, double x, double y) {
    double log = intercepts[plot][species];
    Ground ground = grounds.get(plot);
    double[] own = slopes[species];
    int piece = own.length == 0 ? 0 : ground.mosaic().piece(x, y);
    for (int c = 0; c < own.length; c++) {
      log += own[c] * ground.covariates().get(c)[piece];
    }
    return log;
  }

  /** The slopes and intercepts, as result tables name them. */
  Map<CoefficientLayout.Label, Double> coefficients() {
    Map<CoefficientLayout.Label, Double> named = new HashMap<>();
    for (int a = 0; a < slopes.length; a++) {
      String species = community.species().get(a);
      for (int p = 0; p < intercepts.length; p++) {
        named.put(
            new CoefficientLayout.Label("intercept", species, community.plots().get(p).name()),
            intercepts[p][a]);
      }
      for (int c = 0; c < slopes[a].length; c++) {
        named.put(
            new CoefficientLayout.Label("covariate", species, community.covariates().get(c)),
            slopes[a][c]);
      }
    }
    return named;
  }

  private static Trend trend(Ground ground, double intercept, double[] slopes) {
    double[] values = logs(ground, intercept, slopes);
    Arrays.setAll(values, i -> Math.exp(values[i]));
    return new Trend(ground.mosaic(), values);
  }

  private static double[] logs(Ground ground, double intercept, double[] slopes) {
    double[] logs = new double[ground.mosaic().size()];
    Arrays.fill(logs, intercept);
    for (int c = 0; c < slopes.length; c++) {
      double[] covariate = ground.covariates().get(c);
      for (int i = 0; i < logs.length; i++) {
        logs[i] += slopes[c] * covariate[i];
      }
    }
    return logs;
  }
}
