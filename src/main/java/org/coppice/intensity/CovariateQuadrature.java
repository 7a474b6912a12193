package org.coppice.intensity;

import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.coppice.space.Mosaic;
import org.coppice.space.Plot;

/**
 * A plot cut along the grid lines of all its covariates. Each is constant on each piece, so the
 * integral of equation 11 is a sum.
 *
 * @param area of the plot
 * @param areas of the pieces
 * @param values by covariate, then piece, less the centre
 * @param centres the middle of each covariate's span
 */
public record CovariateQuadrature(double area, double[] areas, double[][] values, double[] centres)
    implements Serializable {
  public static CovariateQuadrature of(Plot plot) {
    Mosaic mosaic = new Mosaic(plot.window(), plot.covariates());
    double[] inside = mosaic.inside();
    List<double[]> maps = plot.covariates().stream().map(mosaic::values).toList();
    // The window leaves out the maps' gaps, but rounding can leave slivers of them.
    int[] kept =
        IntStream.range(0, inside.length)
            .filter(piece -> inside[piece] > 0)
            .filter(piece -> maps.stream().noneMatch(map -> Double.isNaN(map[piece])))
            .toArray();
    double[][] values = maps.stream().map(map -> select(map, kept)).toArray(double[][]::new);
    return new CovariateQuadrature(
        plot.window().area(),
        select(inside, kept),
        values,
        Arrays.stream(values).mapToDouble(CovariateQuadrature::centre).toArray());
  }

  private static double[] select(double[] values, int[] kept) {
    return Arrays.stream(kept).mapToDouble(k -> values[k]).toArray();
  }

  /** The difference between a covariate's greatest and least value. */
  public double span(int covariate) {
    return 2 * Arrays.stream(values[covariate]).max().orElse(0);
  }

  /** Subtracts the middle of the values' span, and returns it. */
  private static double centre(double[] values) {
    double middle =
        (Arrays.stream(values).min().orElse(0) + Arrays.stream(values).max().orElse(0)) / 2;
    Arrays.setAll(values, k -> values[k] - middle);
    return middle;
  }
}
