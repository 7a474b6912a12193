package org.coppice.calls;

import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * A pair's statistic in one neighbourhood, as the sum of one species' surplus over the trees of the
 * other, which are taken as random.
 *
 * @param dispersion the variance over shifts, as a multiple of that for a Poisson process
 */
record SurplusScore(
    ResidualField moving,
    ResidualField fixed,
    int neighbourhood,
    double sum,
    Cumulants moments,
    double dispersion) {
  private static final int JUMPS = 64;

  /** Given the weighted sum of k over all pairs of their trees. */
  static SurplusScore of(
      ResidualField moving,
      ResidualField fixed,
      int neighbourhood,
      double pairs,
      Periodograms spectra) {
    return new SurplusScore(
        moving,
        fixed,
        neighbourhood,
        pairs - moving.expectedOf(fixed, neighbourhood),
        moving.moments(fixed, neighbourhood),
        spectra.dispersion(neighbourhood, moving.power(), fixed.power()));
  }

  double excess() {
    return sum - moments.first();
  }

  double z() {
    return moments.z(sum, dispersion);
  }

  double tail() {
    return moments.tail(sum, dispersion);
  }

  /**
   * The saddlepoint tail, from a histogram of the jumps that keeps its second and third moments.
   */
  double farTail() {
    float largest = 0;
    float[] strip = new float[ResidualField.STRIP];
    float[][] intensity = moving.intensity();
    for (int s = 0; s < intensity.length; s++) {
      moving.jumps(fixed, neighbourhood, s, strip);
      for (float value : strip) {
        largest = Math.abs(value) > largest ? Math.abs(value) : largest;
      }
    }
    float scale = (JUMPS / 2f - 0.5f) / largest;
    double[] squares = new double[JUMPS];
    double[] cubes = new double[JUMPS];
    for (int s = 0; s < intensity.length; s++) {
      moving.jumps(fixed, neighbourhood, s, strip);
      for (int i = 0; i < ResidualField.STRIP; i++) {
        float value = strip[i];
        int bin = (int) (value * scale + JUMPS / 2f);
        double square = intensity[s][i] * value * value;
        squares[bin] += square;
        cubes[bin] += square * value;
      }
    }
    int[] used =
        IntStream.range(0, JUMPS).filter(bin -> squares[bin] > 0 && cubes[bin] != 0).toArray();
    double[] jumps =
        Arrays.stream(used)
            .mapToDouble(bin -> Cumulants.jump(dispersion) * cubes[bin] / squares[bin])
            .toArray();
    double[] rates = new double[used.length];
    Arrays.setAll(rates, i -> dispersion * squares[used[i]] / (jumps[i] * jumps[i]));
    return TailProbability.saddlepoint(excess(), jumps, rates);
  }
}
