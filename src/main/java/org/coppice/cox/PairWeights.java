package org.coppice.cox;

import java.util.Arrays;
import java.util.List;
import org.coppice.linalg.VectorKernels;
import org.coppice.shotnoise.Clustering;

/**
 * The weights of the composite likelihood: how much each pair of species counts, and how noisy each
 * score is.
 *
 * @param pairs a symmetric matrix of weights; 0 for pairs that are left out
 * @param spread the standard deviation of the score of each ξ, were the species independent
 */
record PairWeights(double[][] pairs, double[][] spread) {
  private static final int FREQUENCIES = 160;
  private static final double LOG_STEP = 0.1;
  private static final double LOWEST_FREQUENCY = 1e-3;

  /**
   * Divides each pair's term by its overdispersion, the variance of its score over its information.
   * Rare and strongly clustered species then count for less, and the sum is on the scale of a log
   * likelihood.
   */
  static PairWeights byPrecision(ObservedPairs data, List<Clustering> alone) {
    double[][] dispersion = dispersions(data, alone);
    PairWeights weighting =
        new PairWeights(new double[data.size()][data.size()], new double[data.size()][data.size()]);
    for (int i = 0; i < data.size(); i++) {
      double[] squares =
          Arrays.stream(PairCorrelations.overlap(alone.get(i), data.bins()))
              .map(value -> value * value)
              .toArray();
      for (int j = 0; j < data.size(); j++) {
        if (data.enough(i, j)) {
          double forward =
              dispersion[alone.get(i).clustered() ? i : j][alone.get(i).clustered() ? j : i];
          double reverse = alone.get(j).clustered() ? dispersion[j][i] : forward;
          weighting.pairs[i][j] = (i == j ? 1 : 2) / (forward + reverse);
          weighting.spread[i][j] =
              weighting.pairs[i][j]
                  * Math.sqrt(forward * VectorKernels.dot(squares, data.exposure(i, j)));
        }
      }
    }
    return weighting;
  }

  /** The weights without those of pairs within a species. */
  double[][] between() {
    double[][] between = Arrays.stream(pairs).map(double[]::clone).toArray(double[][]::new);
    for (int i = 0; i < between.length; i++) {
      between[i][i] = 0;
    }
    return between;
  }

  /**
   * The score of ξ_ij sums i's overlap f over pairs of trees. For independent species with spectra
   * S its variance is proportional to ∫ f̂² S_i S_j, and its information to ∫ f̂² (Parseval).
   */
  private static double[][] dispersions(ObservedPairs data, List<Clustering> alone) {
    double[][] spectra = new double[data.size()][FREQUENCIES];
    double[][] filters = new double[data.size()][FREQUENCIES];
    for (int i = 0; i < data.size(); i++) {
      Clustering species = alone.get(i);
      for (int k = 0; k < FREQUENCIES; k++) {
        double frequency = LOWEST_FREQUENCY * Math.exp(k * LOG_STEP) / data.bins().range();
        double power =
            species.clustered() ? species.kernel().spectrum(frequency * species.omega()) : 1;
        spectra[i][k] = data.noise(i) + power / species.kappa();
        filters[i][k] = power * power * frequency * frequency;
      }
    }
    double[][] dispersion = new double[data.size()][data.size()];
    for (int i = 0; i < data.size(); i++) {
      double[] filter = filters[i];
      double[] own = spectra[i];
      double total = Arrays.stream(filter).sum();
      Arrays.setAll(filter, k -> filter[k] * own[k] / total);
      Arrays.setAll(dispersion[i], j -> VectorKernels.dot(filter, spectra[j]));
    }
    return dispersion;
  }
}
