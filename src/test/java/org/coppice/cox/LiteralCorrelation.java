package org.coppice.cox;

import java.util.List;
import org.coppice.shotnoise.Clustering;
import org.coppice.shotnoise.ShotNoise;

/** The twin of {@link PairCorrelations}, as the paper writes it. */
public final class LiteralCorrelation {
  private LiteralCorrelation() {}

  /** g_ij(r): equation 9 when i = j, and otherwise equation 10. */
  public static double of(ShotNoise model, int i, int j, double r) {
    double[][] xi = model.xi();
    List<Clustering> species = model.species();
    double exponent = 0;
    for (int l = 0; l < model.size(); l++) {
      double product = xi[l][i] * xi[l][j];
      if (product != 0) {
        exponent += product * species.get(l).cover() * species.get(l).overlap(r);
      }
    }
    double direct =
        i == j
            ? 1 + species.get(i).covariance(r)
            : (1 + xi[i][j] * species.get(i).overlap(r))
                * (1 + xi[j][i] * species.get(j).overlap(r));
    return direct * Math.exp(exponent);
  }
}
