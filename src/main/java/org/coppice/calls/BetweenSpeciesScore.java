package org.coppice.calls;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import org.coppice.calls.lattice.DiscSums;
import org.coppice.calls.lattice.Lattice;
import org.coppice.calls.lattice.Neighbourhood;

/**
 * The test of two species: the sum of k(u - v) e(u) e'(v) over the {@link WeightedResiduals}
 * residuals of both. It has mean 0 if either species' model is right.
 */
final class BetweenSpeciesScore {
  /** Above this tail, three cumulants describe the distribution well enough. */
  private static final double FAR = 0.01;

  private final Lattice lattice;
  private final CallRadii scales;
  private final OwnTerms predictors;
  private final List<Neighbourhood> neighbourhoods;
  private final Periodograms spectra;

  BetweenSpeciesScore(Lattice lattice, CallRadii scales) {
    this.lattice = lattice;
    this.scales = scales;
    predictors = new OwnTerms(lattice, scales);
    neighbourhoods =
        Arrays.stream(scales.radii())
            .mapToObj(r -> Neighbourhood.of(lattice, r, scales.trend()))
            .toList();
    spectra = new Periodograms(lattice, neighbourhoods);
  }

  /** A species' residuals, given these other species. */
  ResidualField residuals(int species, int[] partners) {
    return ResidualField.of(
        WeightedResiduals.of(lattice, lattice.trees(species), model(species, partners)),
        neighbourhoods,
        spectra);
  }

  private OwnModel model(int species, int[] partners) {
    List<OwnTerm> columns = new ArrayList<>(predictors.habitat(species));
    columns.addAll(predictors.own(species));
    columns.addAll(predictors.partnerTerms(species, partners));
    return new OwnModel(lattice, lattice.trees(species), columns, predictors.nodes(species));
  }

  Evidence test(ResidualField a, ResidualField b) {
    // Either species may be taken as the random one. The less clumped is more like a Poisson
    // process.
    double share = b.clumping() / (a.clumping() + b.clumping());
    Map<Double, Double> counted = new HashMap<>();
    ToDoubleFunction<DiscSums> pairs =
        disc -> counted.computeIfAbsent(disc.radius(), radius -> disc.pairs(a.trees(), b.trees()));
    List<Evidence> byRadius = new ArrayList<>();
    for (int k = 0; k < neighbourhoods.size(); k++) {
      double weighted = neighbourhoods.get(k).weigh(pairs);
      SurplusScore one = SurplusScore.of(a, b, k, weighted, spectra);
      SurplusScore other = SurplusScore.of(b, a, k, weighted, spectra);
      double tail = blend(share, one.tail(), other.tail());
      if (tail < FAR) {
        tail = Math.max(tail, blend(share, one.farTail(), other.farTail()));
      }
      DiscSums disc = neighbourhoods.get(k).disc();
      double within = pairs.applyAsDouble(disc);
      double observed = disc.pairs(a.trees().unweighted(), b.trees().unweighted());
      double pairsPerWeight =
          observed > 0 ? observed / within : 1 / (a.meanWeight() * b.meanWeight());
      byRadius.add(
          Evidence.of(
              tail,
              share * one.z() + (1 - share) * other.z(),
              disc.radius(),
              observed,
              pairsPerWeight * (within - share * one.excess() - (1 - share) * other.excess())));
    }
    return Evidence.combined(byRadius);
  }

  private static double blend(double share, double one, double other) {
    return Math.pow(one, share) * Math.pow(other, 1 - share);
  }

  /**
   * The test of two species that are known to be associated, each given its other partners. Such
   * species crowd together, where a count of pairs says little, so the statistic is the score of
   * the model's saturated counts. That score knows nothing of a trend, so under one the pairs are
   * counted.
   */
  Evidence testPartners(int a, int[] ofA, int b, int[] ofB) {
    if (scales.trend() > 0) {
      return test(residuals(a, ofA), residuals(b, ofB));
    }
    Side one = side(a, ofA, b);
    Side other = side(b, ofB, a);
    List<Evidence> byRadius = new ArrayList<>();
    for (int k = 0; k < neighbourhoods.size(); k++) {
      double first = spectra.dispersion(k, one.power, other.power);
      double second = spectra.dispersion(k, other.power, one.power);
      double z = one.moments[k].z(one.sums[k], first);
      double otherZ = other.moments[k].z(other.sums[k], second);
      double tail =
          z * otherZ > 0
              ? blend(
                  0.5,
                  one.moments[k].tail(one.sums[k], first),
                  other.moments[k].tail(other.sums[k], second))
              : 0.5;
      DiscSums disc = neighbourhoods.get(k).disc();
      double observed = disc.pairs(lattice.trees(a), lattice.trees(b));
      double expected = one.expected[k] + other.expected[k];
      // Without saturation, each pair is counted twice from each side.
      double scale = observed > 0 ? observed / (one.observed[k] + other.observed[k]) : 0.25;
      byRadius.add(Evidence.of(tail, (z + otherZ) / 2, disc.radius(), observed, scale * expected));
    }
    return Evidence.combined(byRadius);
  }

  /**
   * One species' view of a partner, for each radius.
   *
   * @param sums the weighted saturated counts that the species' model does not explain
   * @param observed the plain saturated counts
   */
  private record Side(
      double[] power, double[] sums, Cumulants[] moments, double[] observed, double[] expected) {}

  private Side side(int species, int[] partners, int other) {
    OwnModel model = model(species, partners);
    WeightedResiduals own = WeightedResiduals.of(lattice, lattice.trees(species), model);
    int count = neighbourhoods.size();
    Side side =
        new Side(
            spectra.power(own),
            new double[count],
            new Cumulants[count],
            new double[count],
            new double[count]);
    for (int k = 0; k < count; k++) {
      OwnTerm counts = predictors.partnerDisc(species, other, k);
      OwnTerm rest = model.unexplained(counts.times(own.weights()));
      side.sums[k] = rest.total();
      side.moments[k] = rest.moments(own.intensity());
      side.observed[k] = counts.total();
      side.expected[k] = counts.moments(own.intensity()).first();
    }
    return side;
  }
}
