package org.coppice.calls;

import java.util.Arrays;
import java.util.List;
import org.coppice.calls.lattice.LatticeTrees;
import org.coppice.calls.lattice.Neighbourhood;

/**
 * One species with its habitat, its own clustering and its partners taken out. Fields are cut into
 * strips, so that sums over them vectorise.
 *
 * @param trees with their weights
 * @param intensity the expected number of trees in each cell, given the others
 * @param weights that of a new tree in each cell
 * @param expected for each neighbourhood, the weight of trees that is expected round each cell
 * @param surplus for each neighbourhood, the weight that is there less the expected
 * @param power the spectrum of the trees less the intensity
 * @param clumping how uneven the intensity is: the root of its sum of squares, as a share of its
 *     sum
 */
record ResidualField(
    LatticeTrees trees,
    float[][] intensity,
    float[][] weights,
    float[][] expected,
    float[][][] surplus,
    double[] power,
    double clumping) {
  static final int STRIP = 1024;

  static ResidualField of(
      WeightedResiduals species, List<Neighbourhood> neighbourhoods, Periodograms spectra) {
    LatticeTrees trees = species.trees();
    float[] mass = species.mass();
    float[][] expected = new float[neighbourhoods.size()][];
    float[][][] surplus = new float[expected.length][][];
    for (int k = 0; k < expected.length; k++) {
      expected[k] = neighbourhoods.get(k).sum(mass);
      float[] counts = neighbourhoods.get(k).atCells(trees);
      OwnTerm.add(-1, expected[k], counts);
      surplus[k] = strips(counts);
    }
    double squares = 0;
    for (float value : species.intensity()) {
      squares += value * value;
    }
    return new ResidualField(
        trees,
        strips(species.intensity()),
        strips(species.weights().cells()),
        expected,
        surplus,
        spectra.power(species),
        Math.sqrt(squares) / trees.size());
  }

  private static float[][] strips(float[] field) {
    float[][] strips = new float[(field.length + STRIP - 1) / STRIP][];
    Arrays.setAll(strips, s -> Arrays.copyOfRange(field, s * STRIP, (s + 1) * STRIP));
    return strips;
  }

  /** What a new tree of this species would add to the statistic, in each cell of one strip. */
  void jumps(ResidualField other, int neighbourhood, int strip, float[] jumps) {
    float[] own = weights[strip];
    float[] theirs = other.surplus[neighbourhood][strip];
    for (int i = 0; i < jumps.length; i++) {
      jumps[i] = own[i] * theirs[i];
    }
  }

  /** The moments of those jumps under this species' intensity. */
  Cumulants moments(ResidualField other, int neighbourhood) {
    float[][] sums = new float[3][STRIP];
    float[] jumps = new float[STRIP];
    for (int s = 0; s < intensity.length; s++) {
      jumps(other, neighbourhood, s, jumps);
      accumulate(intensity[s], jumps, sums[0], sums[1], sums[2]);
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

  /** The weighted sum over this species' trees of what another's intensity expects round them. */
  double expectedOf(ResidualField other, int neighbourhood) {
    double sum = 0;
    for (int i = 0; i < trees.size(); i++) {
      sum += trees.weights()[i] * other.expected[neighbourhood][trees.cells()[i]];
    }
    return sum;
  }

  /** The mean weight of its trees. */
  double meanWeight() {
    double sum = 0;
    for (float weight : trees.weights()) {
      sum += weight;
    }
    return sum / trees.size();
  }
}
