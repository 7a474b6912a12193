package org.coppice.cox;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.coppice.linalg.MatrixProducts;
import org.coppice.shotnoise.Clustering;
import org.coppice.shotnoise.ShotNoise;

/**
 * A model's pair correlations (equations 9 and 10) at some distances, at a cost that follows the
 * nonzero ξ.
 */
final class PairCorrelations {
  private final double[][] xi;
  private final double[] cover;
  private final double[][] overlap;
  private final int[][] sources;

  /** At the nodes. */
  PairCorrelations(ShotNoise model, DistanceNodes bins) {
    this(model, nodes(bins));
  }

  PairCorrelations(ShotNoise model, double... distances) {
    xi = model.xi();
    cover = model.species().stream().mapToDouble(Clustering::cover).toArray();
    overlap =
        model.species().stream()
            .map(species -> Arrays.stream(distances).map(species::overlap).toArray())
            .toArray(double[][]::new);
    sources = new int[xi.length][];
    int[] found = new int[xi.length];
    for (int i = 0; i < xi.length; i++) {
      int count = 0;
      for (int l = 0; l < xi.length; l++) {
        found[count] = l;
        count += xi[l][i] == 0 ? 0 : 1;
      }
      sources[i] = Arrays.copyOf(found, count);
    }
  }

  /** {@link Clustering#overlap} at each node. */
  static double[] overlap(Clustering species, DistanceNodes bins) {
    return Arrays.stream(nodes(bins)).map(species::overlap).toArray();
  }

  private static double[] nodes(DistanceNodes bins) {
    return IntStream.range(0, bins.nodes()).mapToDouble(bins::distance).toArray();
  }

  double[] overlap(int species) {
    return overlap[species];
  }

  double cover(int species) {
    return cover[species];
  }

  /** The species that have an effect on this one. */
  int[] sources(int species) {
    return sources[species];
  }

  /** g_ij at each distance. */
  double[] of(int i, int j) {
    double[] g = new double[overlap[i].length];
    boolean shared = false;
    for (int l : sources[i]) {
      if (xi[l][j] != 0) {
        shared = true;
        MatrixProducts.add(g, xi[l][i] * xi[l][j] * cover[l], overlap[l], 0, g.length);
      }
    }
    double forward = i == j ? 1 / cover[i] : xi[i][j];
    for (int b = 0; b < g.length; b++) {
      g[b] =
          (1 + forward * overlap[i][b])
              * (1 + xi[j][i] * overlap[j][b])
              * (shared ? Math.exp(g[b]) : 1);
    }
    return g;
  }

  /** Whether two different species have g = 1 at all distances. */
  boolean unrelated(int i, int j) {
    for (int l : sources[i]) {
      if (xi[l][j] != 0) {
        return false;
      }
    }
    return xi[i][j] == 0 && xi[j][i] == 0;
  }
}
