package org.coppice.calls;

import java.util.Arrays;
import java.util.List;

/**
 * One species with its habitat, its own clustering and its partners taken out. Fields are cut into
 * strips, so that sums over them vectorise.
 *
 * @param intensity the expected number of trees in each cell, given the others
 * @param expected for each neighbourhood, the intensity summed round each cell
 * @param surplus for each neighbourhood, the trees round each cell less the expected
 * @param power the spectrum of the trees less the intensity
 * @param clumping how uneven the intensity is: the root of its sum of squares, as a share of its
 *     sum
 */
record Residuals(
    Stems trees,
    float[][] intensity,
    float[][] expected,
    float[][][] surplus,
    double[] power,
    double clumping) {
  static final int STRIP = 1024;

  static Residuals of(
      Stems trees, float[] intensity, List<Neighbourhood> neighbourhoods, Spectra spectra) {
    float[][] expected = new float[neighbourhoods.size()][];
    float[][][] surplus = new float[expected.length][][];
    for (int k = 0; k < expected.length; k++) {
      expected[k] = neighbourhoods.get(k).sum(intensity);
      float[] counts = neighbourhoods.get(k).atCells(trees);
      Predictor.add(-1, expected[k], counts);
      surplus[k] = strips(counts);
    }
    double squares = 0;
    for (float value : intensity) {
      squares += value * value;
    }
    return new Residuals(
        trees,
        strips(intensity),
        expected,
        surplus,
        spectra.power(trees, intensity),
        Math.sqrt(squares) / trees.size());
  }

  private static float[][] strips(float[] field) {
    float[][] strips = new float[(field.length + STRIP - 1) / STRIP][];
    Arrays.setAll(strips, s -> Arrays.copyOfRange(field, s * STRIP, (s + 1) * STRIP));
    return strips;
  }

  /** The moments of another species' surplus in a neighbourhood, under this one's intensity. */
  Cumulants moments(Residuals other, int neighbourhood) {
    float[][] sums = new float[3][STRIP];
    for (int s = 0; s < intensity.length; s++) {
      accumulate(intensity[s], other.surplus[neighbourhood][s], sums[0], sums[1], sums[2]);
    }
    double first = 0;
    double second = 0;
    double third = 0;
    for (int i = 0; i < STRIP; i++) {
      first += sums[0][i];
      second += sums[1][i];
      third += sums[2][i];
    }
    return new Cumulants(first, second, third);
  }

  private static void accumulate(
      float[] intensity, float[] surplus, float[] first, float[] second, float[] third) {
    // Short loops, since the JIT does not vectorise a long one.
    for (int i = 0; i < first.length; i++) {
      first[i] += intensity[i] * surplus[i];
    }
    for (int i = 0; i < second.length; i++) {
      second[i] += intensity[i] * surplus[i] * surplus[i];
    }
    for (int i = 0; i < third.length; i++) {
      float value = surplus[i];
      third[i] += intensity[i] * value * value * value;
    }
  }

  /** The sum over this species' trees of what another's intensity expects round them. */
  double expectedOf(Residuals other, int neighbourhood) {
    double sum = 0;
    for (int cell : trees.cells()) {
      sum += other.expected[neighbourhood][cell];
    }
    return sum;
  }
}
