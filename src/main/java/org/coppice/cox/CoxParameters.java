package org.coppice.cox;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.coppice.base.BadInput;
import org.coppice.base.Numbers;
import org.coppice.scoring.ParameterBounds;
import org.coppice.shotnoise.Clustering;
import org.coppice.shotnoise.ShotNoise;

/**
 * The parameter vector that the Cox fit optimises: first some effects, and then perhaps the log
 * cover and log ω of each clustered species.
 */
final class CoxParameters {
  static final double LEAST_XI = -0.999;
  static final double GREATEST_XI = 100;

  /** The limits of R(0), the variance of a shot-noise field. */
  static final double WEAKEST = 0.05;

  static final double STRONGEST = 1e5;

  /** The least ω as a share of the range. The greatest is the range. */
  static final double NARROWEST = 1 / 200.0;

  /** The information matrix of so many effects takes 128 MB. */
  static final int MAX_EFFECTS = 4000;

  /** The longest step in a logarithm: longer ones leap to narrow kernels that fit only noise. */
  private static final double STRIDE = 0.5;

  private static final double MAX_PARENTS_PER_TREE = 10;

  private final ShotNoise given;
  private final int[][] effect;
  private final int[] cover;
  private final double[] start;
  private final ParameterBounds limits;

  /** What is not unknown stays as it is given. */
  CoxParameters(
      ShotNoise given, List<DirectedEffect> effects, boolean clustering, DistanceNodes bins) {
    this.given = given;
    effect = new int[given.size()][given.size()];
    cover = new int[given.size()];
    int size = effects.size();
    for (int l = 0; l < cover.length; l++) {
      Arrays.fill(effect[l], -1);
      cover[l] = clustering && given.species().get(l).clustered() ? size : -1;
      size += cover[l] < 0 ? 0 : 2;
    }
    start = new double[size];
    limits = ParameterBounds.of(size, LEAST_XI, GREATEST_XI);
    for (int k = 0; k < effects.size(); k++) {
      DirectedEffect one = effects.get(k);
      start[k] = one.in(given.xi());
      effect[one.from()][one.to()] = k;
      if (one.mutual()) {
        effect[one.to()][one.from()] = k;
      }
    }
    for (int l = 0; l < cover.length; l++) {
      if (cover[l] >= 0) {
        Clustering own = given.species().get(l);
        logarithm(
            cover[l],
            own.cover(),
            own.kernel().overlapPeak() / STRONGEST,
            own.kernel().overlapPeak() / WEAKEST);
        logarithm(cover[l] + 1, own.omega(), NARROWEST * bins.range(), bins.range());
      }
    }
  }

  private void logarithm(int k, double value, double least, double most) {
    limits.lower()[k] = Math.log(least);
    limits.upper()[k] = Math.log(most);
    limits.stride()[k] = STRIDE;
    start[k] = limits.clamp(k, Math.log(value));
  }

  /** Refuses more effects than an information matrix can hold. */
  static void checkSize(List<DirectedEffect> effects) {
    if (effects.size() > MAX_EFFECTS) {
      throw new BadInput(
          "The fit needs "
              + Numbers.count(effects.size())
              + " interactions at once, and the limit is "
              + Numbers.count(MAX_EFFECTS)
              + ". Use the lasso with a larger cox.lambda, or keep fewer species.");
    }
  }

  /** With more parents than this, clusters have next to no trees. */
  static double greatestKappa(ObservedPairs pairs, int species) {
    return MAX_PARENTS_PER_TREE * pairs.density(species);
  }

  /** Whether κ is on one of its limits. */
  static boolean kappaAtBound(Clustering fitted, ObservedPairs pairs, int species) {
    return outside(fitted.covariance(0), WEAKEST, STRONGEST)
        || outside(fitted.kappa(), 0, greatestKappa(pairs, species));
  }

  /** Whether ω is on one of its limits. */
  static boolean omegaAtBound(Clustering fitted, DistanceNodes bins) {
    return outside(fitted.omega() / bins.range(), NARROWEST, 1);
  }

  private static boolean outside(double value, double least, double most) {
    return value < least * (1 + 1e-4) || value > most * (1 - 1e-4);
  }

  int size() {
    return start.length;
  }

  /** The place of the effect of l on i, or −1. */
  int effect(int l, int i) {
    return effect[l][i];
  }

  /** The place of a species' log cover, which its log ω follows; or −1. */
  int cover(int species) {
    return cover[species];
  }

  /** The given model's values, within their limits. */
  double[] start() {
    return start.clone();
  }

  ParameterBounds limits() {
    return limits;
  }

  ShotNoise model(double[] x) {
    List<Clustering> species = new ArrayList<>(given.species());
    double[][] xi = new double[cover.length][cover.length];
    for (int l = 0; l < cover.length; l++) {
      if (cover[l] >= 0) {
        species.set(
            l,
            Clustering.withCover(
                species.get(l).kernel(), Math.exp(x[cover[l]]), Math.exp(x[cover[l] + 1])));
      }
      for (int i = 0; i < cover.length; i++) {
        xi[l][i] = effect[l][i] < 0 ? given.xi()[l][i] : x[effect[l][i]];
      }
    }
    return new ShotNoise(List.copyOf(species), xi);
  }
}
