package org.coppice.linalg;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.apache.commons.rng.UniformRandomProvider;
import org.coppice.base.Streams;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.MatrixFeatures_DDRM;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class CholeskyTest {
  private static double[][] rows(int size) {
    UniformRandomProvider random = Streams.of(size).generator();
    double[][] rows = new double[size + 20][size];
    for (double[] row : rows) {
      Arrays.setAll(row, j -> random.nextInt(3) == 0 ? 0 : random.nextDouble() - 0.5);
    }
    return rows;
  }

  private static double[][] gram(double[][] rows) {
    MatrixProducts.Span all = new MatrixProducts.Span(0, rows[0].length);
    double[][] gram = MatrixProducts.triangle(all.to());
    MatrixProducts.addTransposed(
        gram, 1, rows, rows, all, new MatrixProducts.Span(0, rows.length), all);
    return gram;
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 7, 64, 65, 600})
  void theInverseAndSolutionsUndoTheMatrix(int size) {
    double[][] rows = rows(size);
    DMatrixRMaj design = new DMatrixRMaj(rows);
    DMatrixRMaj matrix = CommonOps_DDRM.multTransA(design, design, null);
    Cholesky factors = new Cholesky(gram(rows));
    assertThat(
            MatrixFeatures_DDRM.isIdentity(
                CommonOps_DDRM.mult(matrix, new DMatrixRMaj(factors.inverse()), null), 1e-9))
        .isTrue();
    assertThat(factors.solve(CommonOps_DDRM.mult(matrix, new DMatrixRMaj(rows[0]), null).data))
        .containsExactly(rows[0], within(1e-9));
    assertThat(factors.aliased()).doesNotContain(true);
  }

  @Test
  void aDependenceTouchesOnlyItsOwnColumns() {
    double[][] rows = rows(70);
    for (double[] row : rows) {
      row[1] = 1000 * row[3] - row[68];
      row[5] = 0;
    }
    Cholesky factors = new Cholesky(gram(rows));
    boolean[] aliased = factors.aliased();
    assertThat(IntStream.range(0, 70).filter(i -> aliased[i])).containsExactly(1, 3, 5, 68);
    double[][] fewer =
        Arrays.stream(rows)
            .map(
                row ->
                    IntStream.range(0, 70)
                        .filter(j -> j != 3 && j != 5)
                        .mapToDouble(j -> row[j])
                        .toArray())
            .toArray(double[][]::new);
    assertThat(factors.inverse()[0][0])
        .isCloseTo(new Cholesky(gram(fewer)).inverse()[0][0], within(1e-6));
  }
}
