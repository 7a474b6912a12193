package org.coppice.calls;

import java.util.Arrays;
import java.util.List;
import org.coppice.calls.lattice.CellSample;
import org.coppice.calls.lattice.Lattice;
import org.coppice.calls.lattice.LatticeTrees;
import org.coppice.calls.lattice.PlotCells;
import org.coppice.linalg.Cholesky;
import org.coppice.linalg.VectorKernels;

/**
 * A log-linear model of one species' conditional intensity on the lattice, fitted by maximum
 * pseudolikelihood (Besag 1977) with a light ridge. Each plot's intercept is profiled out, so the
 * intensity sums to the plot's count.
 */
final class OwnModel {
  /** The precision of a normal prior on each coefficient. It keeps a handful of trees fittable. */
  private static final double RIDGE = 0.5;

  private static final int MAX_STEPS = 50;

  /** Newton's method stops when its next step would gain less log pseudolikelihood than this. */
  private static final double GAIN = 1e-3;

  private final Lattice lattice;
  private final LatticeTrees trees;
  private final List<OwnTerm> predictors;
  private final CellSample nodes;

  /** Each predictor at the nodes. */
  private final double[][] columns;

  /** Each predictor's sum over the trees. */
  private final double[] totals;

  /** For each plot, each predictor's mean under the fitted intensity. */
  private final double[][] means;

  private final double[] fitted;
  private double[] theta;
  private Cholesky information;

  OwnModel(Lattice lattice, LatticeTrees trees, List<OwnTerm> predictors, CellSample nodes) {
    this.lattice = lattice;
    this.trees = trees;
    this.predictors = predictors;
    this.nodes = nodes;
    int size = predictors.size();
    columns = new double[size][nodes.cells().length];
    totals = new double[size];
    for (int j = 0; j < size; j++) {
      float[] field = predictors.get(j).cells();
      for (int i = 0; i < nodes.cells().length; i++) {
        columns[j][i] = field[nodes.cells()[i]];
      }
      totals[j] = predictors.get(j).total();
    }
    means = new double[lattice.panels().size()][size];
    fitted = new double[nodes.cells().length];
    theta = new double[size];
    double value = evaluate(theta);
    int steps = 0;
    do {
      double[] gradient = new double[size];
      information = new Cholesky(curvature(gradient));
      double[] step = information.solve(gradient);
      if (VectorKernels.dot(step, gradient, 0, size) / 2 < GAIN) {
        break;
      }
      value = climb(step, value);
    } while (++steps < MAX_STEPS);
  }

  /** The expected number of trees in each cell. */
  float[] intensity() {
    return OwnTerm.times(density().cells(), lattice.cover());
  }

  /** The conditional intensity, in trees for a whole cell, at each cell and each tree. */
  OwnTerm density() {
    OwnTerm density = new OwnTerm(new float[lattice.size()], new float[trees.size()]);
    for (int j = 0; j < theta.length; j++) {
      density.add(theta[j], predictors.get(j));
    }
    float[] field = density.cells();
    for (PlotCells panel : lattice.panels()) {
      int count = trees.count(panel);
      if (count == 0) {
        Arrays.fill(field, panel.first(), panel.end(), 0);
        continue;
      }
      // No cell may exceed every node: the fit knows nothing of such values.
      float top = Float.NEGATIVE_INFINITY;
      for (int i = from(panel), last = to(panel); i < last; i++) {
        top = Math.max(top, field[nodes.cells()[i]]);
      }
      double total = 0;
      for (int u = panel.first(); u < panel.end(); u++) {
        field[u] = shareOf(top, field[u]);
        total += lattice.cover()[u] * field[u];
      }
      float scale = (float) (count / total);
      for (int u = panel.first(); u < panel.end(); u++) {
        field[u] *= scale;
      }
      for (int i = trees.from(panel), last = trees.to(panel); i < last; i++) {
        density.trees()[i] = scale * shareOf(top, density.trees()[i]);
      }
    }
    return density;
  }

  private static float shareOf(float top, float log) {
    return log < top ? (float) Math.exp(Math.max(-40, log - top)) : 1;
  }

  /** The part of a further predictor that this model's predictors and intercepts do not explain. */
  OwnTerm unexplained(OwnTerm further) {
    double[] weighted = new double[fitted.length];
    for (int i = 0; i < weighted.length; i++) {
      weighted[i] = fitted[i] * further.cells()[nodes.cells()[i]];
    }
    double[] products = new double[theta.length];
    Arrays.setAll(products, j -> VectorKernels.dot(weighted, columns[j], 0, weighted.length));
    double[] levels = new double[means.length];
    for (int plot = 0; plot < means.length; plot++) {
      PlotCells panel = lattice.panels().get(plot);
      double total = Arrays.stream(weighted, from(panel), to(panel)).sum();
      levels[plot] = total / Math.max(1, trees.count(panel));
      for (int j = 0; j < products.length; j++) {
        products[j] -= total * means[plot][j];
      }
    }
    double[] slopes = information.solve(products);
    OwnTerm rest = further.copy();
    for (int j = 0; j < slopes.length; j++) {
      rest.add(-slopes[j], predictors.get(j));
    }
    for (int plot = 0; plot < means.length; plot++) {
      PlotCells panel = lattice.panels().get(plot);
      float level =
          (float) (levels[plot] - VectorKernels.dot(slopes, means[plot], 0, slopes.length));
      for (int u = panel.first(); u < panel.end(); u++) {
        rest.cells()[u] -= level;
      }
      for (int i = trees.from(panel), last = trees.to(panel); i < last; i++) {
        rest.trees()[i] -= level;
      }
    }
    return rest;
  }

  /** The covariance of the estimated slopes. */
  double[][] covariance() {
    return information.inverse();
  }

  /** The predictors at a cell of a plot, less their means there. */
  double[] centred(int plot, int cell) {
    double[] values = new double[theta.length];
    for (int j = 0; j < values.length; j++) {
      values[j] = predictors.get(j).cells()[cell] - means[plot][j];
    }
    return values;
  }

  private int from(PlotCells panel) {
    return Lattice.rank(nodes.cells(), panel.first());
  }

  private int to(PlotCells panel) {
    return Lattice.rank(nodes.cells(), panel.end());
  }

  /** Takes the step, halved until it gains, and returns the new value. */
  private double climb(double[] step, double value) {
    for (double length = 1; length > 1e-9; length /= 2) {
      double[] next = theta.clone();
      for (int j = 0; j < next.length; j++) {
        next[j] += length * step[j];
      }
      double reached = evaluate(next);
      if (reached > value) {
        theta = next;
        return reached;
      }
    }
    return evaluate(theta);
  }

  /** The penalised log pseudolikelihood. It leaves each node's expected count in {@code fitted}. */
  private double evaluate(double[] slopes) {
    Arrays.fill(fitted, 0);
    double value = 0;
    for (int j = 0; j < slopes.length; j++) {
      double slope = slopes[j];
      double[] column = columns[j];
      for (int i = 0; i < fitted.length; i++) {
        fitted[i] += slope * column[i];
      }
      value += slope * (totals[j] - RIDGE * slope / 2);
    }
    for (PlotCells panel : lattice.panels()) {
      int from = from(panel);
      int to = to(panel);
      double top = Double.NEGATIVE_INFINITY;
      for (int i = from; i < to; i++) {
        top = fitted[i] > top ? fitted[i] : top;
      }
      double total = 0;
      for (int i = from; i < to; i++) {
        fitted[i] = nodes.weights()[i] * Math.exp(fitted[i] - top);
        total += fitted[i];
      }
      int count = trees.count(panel);
      double scale = count / total;
      for (int i = from; i < to; i++) {
        fitted[i] *= scale;
      }
      value -= count == 0 ? 0 : count * (top + Math.log(total));
    }
    return value;
  }

  /** The lower triangle of minus the Hessian. It also fills in the gradient and the means. */
  private double[][] curvature(double[] gradient) {
    double[][] lower = new double[theta.length][];
    double[] weighted = new double[fitted.length];
    for (int j = 0; j < theta.length; j++) {
      double[] column = columns[j];
      for (int i = 0; i < weighted.length; i++) {
        weighted[i] = fitted[i] * column[i];
      }
      lower[j] = new double[j + 1];
      for (int k = 0; k <= j; k++) {
        lower[j][k] = VectorKernels.dot(weighted, columns[k], 0, weighted.length);
      }
      lower[j][j] += RIDGE;
      gradient[j] = totals[j] - RIDGE * theta[j];
      for (int plot = 0; plot < means.length; plot++) {
        PlotCells panel = lattice.panels().get(plot);
        double expected = VectorKernels.dot(fitted, column, from(panel), to(panel));
        gradient[j] -= expected;
        means[plot][j] = expected / Math.max(1, trees.count(panel));
        for (int k = 0; k <= j; k++) {
          lower[j][k] -= expected * means[plot][k];
        }
      }
    }
    return lower;
  }
}
