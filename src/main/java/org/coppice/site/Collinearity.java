package org.coppice.site;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.coppice.base.Progress;
import org.coppice.base.Wording;
import org.coppice.space.Raster;
import org.coppice.space.Window;

/**
 * Finds the covariates whose effects could not be told from the plots' intercepts or from those of
 * earlier covariates.
 */
final class Collinearity {
  /**
   * The share of a covariate's variance that must be its own. Maps are often saved with six or
   * seven digits.
   */
  private static final double OWN_VARIANCE = 1e-9;

  private Collinearity() {}

  /** The covariates that remain, in order. Each of the others is named in a warning. */
  static List<Covariate> independent(
      List<Covariate> covariates, List<Window> windows, Progress progress) {
    int size = covariates.size();
    double[][] products = new double[size][size];
    for (int plot = 0; plot < windows.size(); plot++) {
      addProducts(covariates, plot, windows.get(plot), products);
    }
    double[] variance = IntStream.range(0, size).mapToDouble(j -> products[j][j]).toArray();
    List<Integer> kept = new ArrayList<>();
    for (int j = 0; j < size; j++) {
      if (products[j][j] > OWN_VARIANCE * variance[j] && variance[j] > 0) {
        kept.add(j);
        sweep(products, j);
        continue;
      }
      int column = j;
      List<String> causes =
          kept.stream()
              .filter(
                  i ->
                      Math.abs(products[i][column]) * Math.sqrt(variance[i])
                          > 1e-4 * Math.sqrt(variance[column]))
              .map(i -> covariates.get(i).name())
              .toList();
      progress.warn(
          "The covariate "
              + covariates.get(j).name()
              + (variance[j] > 0
                  ? " is collinear with " + Wording.list(causes)
                  : " is constant in " + (windows.size() > 1 ? "each plot" : "the window"))
              + ", so it is left out. The other estimates stand.");
    }
    return kept.stream().map(covariates::get).toList();
  }

  /**
   * Gauss-Jordan elimination: later columns then hold their regression on the swept ones, and later
   * diagonals what is left of their variance.
   */
  private static void sweep(double[][] products, int pivot) {
    double[] row = products[pivot];
    double size = row[pivot];
    Arrays.setAll(row, j -> row[j] / size);
    for (int i = 0; i < products.length; i++) {
      double factor = i == pivot ? 0 : products[i][pivot];
      for (int j = 0; j < row.length; j++) {
        products[i][j] -= factor * row[j];
      }
    }
  }

  /**
   * Adds the sums of products about the plot's own means, over the cells of every grid (Welford's
   * update).
   */
  private static void addProducts(
      List<Covariate> covariates, int plot, Window window, double[][] products) {
    Raster[] rasters =
        covariates.stream().map(each -> each.rasters().get(plot)).toArray(Raster[]::new);
    double[] mean = new double[rasters.length];
    double[] step = new double[rasters.length];
    long[] count = {0};
    Arrays.stream(rasters)
        .map(Raster::grid)
        .distinct()
        .forEach(
            grid ->
                Coverage.eachCell(
                    grid,
                    window,
                    (x, y) -> {
                      for (int j = 0; j < step.length; j++) {
                        step[j] = rasters[j].at(x, y) - mean[j];
                        if (Double.isNaN(step[j])) {
                          return;
                        }
                      }
                      double share = 1.0 / ++count[0];
                      for (int i = 0; i < step.length; i++) {
                        mean[i] += share * step[i];
                        for (int j = 0; j < step.length; j++) {
                          products[i][j] += (1 - share) * step[i] * step[j];
                        }
                      }
                    }));
  }
}
