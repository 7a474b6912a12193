package org.coppice.inference.variance;

import java.io.Serializable;
import java.util.Arrays;
import java.util.function.IntFunction;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.coppice.regression.Design;

/**
 * The coefficients that a fit estimates, which number the rows and columns of its matrices.
 *
 * @param coefficients their places in theta, ascending
 * @param columns for each stratum, the columns that belong to them; none if it is not fitted
 * @param positions for each of those columns, its row in the matrices
 */
public record FreeCoefficients(int[] coefficients, int[][] columns, int[][] positions)
    implements Serializable {
  /** The intercepts and the free coefficients of every stratum that is fitted. */
  public static FreeCoefficients of(Design design, IntPredicate free) {
    int[][] columns =
        IntStream.range(0, design.strata())
            .mapToObj(
                s ->
                    IntStream.range(0, design.fits(s) ? design.coefficients(s).length : 0)
                        .filter(c -> c == 0 || free.test(design.coefficients(s)[c]))
                        .toArray())
            .toArray(int[][]::new);
    IntFunction<IntStream> own = s -> Arrays.stream(columns[s]).map(c -> design.coefficients(s)[c]);
    int[] coefficients =
        IntStream.range(0, design.strata()).flatMap(own).distinct().sorted().toArray();
    return new FreeCoefficients(
        coefficients,
        columns,
        IntStream.range(0, design.strata())
            .mapToObj(s -> own.apply(s).map(j -> Arrays.binarySearch(coefficients, j)).toArray())
            .toArray(int[][]::new));
  }

  public int size() {
    return coefficients.length;
  }

  boolean has(int coefficient) {
    return Arrays.binarySearch(coefficients, coefficient) >= 0;
  }

  /** Adds a multiple of each stratum's triangle to the triangle of all unknowns. */
  void scatter(IntFunction<double[][]> triangles, double factor, double[][] all) {
    for (int s = 0; s < positions.length; s++) {
      double[][] own = triangles.apply(s);
      int[] at = positions[s];
      for (int c = 0; c < own.length; c++) {
        for (int d = 0; d <= c; d++) {
          all[Math.max(at[c], at[d])][Math.min(at[c], at[d])] += factor * own[c][d];
        }
      }
    }
  }

  /**
   * Adds B + B' to the triangle, where B has the columns of one stratum down and of another across.
   */
  void scatterBothWays(double[][] block, int down, int across, double[][] all) {
    for (int c = 0; c < block.length; c++) {
      int row = positions[down][c];
      for (int d = 0; d < block[c].length; d++) {
        int column = positions[across][d];
        all[Math.max(row, column)][Math.min(row, column)] +=
            row == column ? 2 * block[c][d] : block[c][d];
      }
    }
  }
}
