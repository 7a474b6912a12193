package org.coppice.calls;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;

/**
 * What a species' own model may use to predict its trees. The model only has to predict well, so it
 * need not be a Gibbs density.
 */
final class Predictors {
  private final Lattice lattice;
  private final Scales scales;
  private final List<Disc> discs;
  private final Disc wide;

  /** How much of the wide disc is in the plot: near an edge, fewer neighbours are seen. */
  private final float[] seen;

  Predictors(Lattice lattice, Scales scales) {
    this.lattice = lattice;
    this.scales = scales;
    discs = Arrays.stream(scales.radii()).mapToObj(r -> new Disc(lattice, r)).toList();
    wide = new Disc(lattice, 2 * scales.largest());
    seen = wide.sum(lattice.cover());
    for (int u = 0; u < seen.length; u++) {
      seen[u] = (float) Math.log(Math.max(0.05, seen[u] / wide.area()));
    }
  }

  /** The cells on which a species' models are fitted. */
  Quadrature nodes(int species) {
    Stems trees = lattice.trees(species);
    return Quadrature.of(lattice, trees.cells(), discs.get(discs.size() - 1).atCells(trees));
  }

  List<Predictor> habitat(int species) {
    return lattice.covariates().stream()
        .map(field -> Predictor.of(field, lattice.trees(species)))
        .toList();
  }

  /** The species' own clustering or spacing, at each radius and at twice the largest. */
  List<Predictor> own(int species) {
    Stems trees = lattice.trees(species);
    List<Predictor> columns = new ArrayList<>();
    Stream.concat(discs.stream(), Stream.of(wide))
        .forEach(
            disc ->
                columns.add(
                    new Predictor(
                        Predictor.logs(disc.atCells(trees), 0),
                        Predictor.logs(disc.atTrees(trees, trees), 1))));
    columns.add(Predictor.of(seen, trees));
    return columns;
  }

  /** The partners' numbers in each ring, which do not depend on the species' own trees. */
  List<Predictor> partnerCounts(int species, int[] partners) {
    Stems trees = lattice.trees(species);
    List<Predictor> columns = new ArrayList<>();
    for (int partner : partners) {
      Stems theirs = lattice.trees(partner);
      for (int k = 0; k < discs.size(); k++) {
        columns.add(
            new Predictor(
                Predictor.logs(ring(k, disc -> disc.atCells(theirs)), 0),
                Predictor.logs(ring(k, disc -> disc.atTrees(theirs, trees)), 0)));
      }
    }
    return columns;
  }

  /** For each partner and ring, its {@link #saturated} counts. */
  List<Predictor> partnerTerms(int species, int... partners) {
    List<Predictor> columns = new ArrayList<>();
    for (int partner : partners) {
      for (int k = 0; k < discs.size(); k++) {
        int ring = k;
        columns.add(saturated(species, partner, k, count -> ring(ring, count)));
      }
    }
    return columns;
  }

  /** A partner's {@link #saturated} counts in the whole disc of the kth radius. */
  Predictor partnerDisc(int species, int partner, int k) {
    return saturated(species, partner, k, count -> count.apply(discs.get(k)));
  }

  /** A disc or a ring: it gives its own counts from a way to count in any disc. */
  @FunctionalInterface
  private interface Zone {
    float[] of(Function<Disc, float[]> count);
  }

  /**
   * What a tree adds to the saturated counts of both species (Rajala et al. 2018, section 2): its
   * own neighbours, and the partners for which it is one that counts.
   */
  private Predictor saturated(int species, int partner, int k, Zone zone) {
    Stems trees = lattice.trees(species);
    Stems theirs = lattice.trees(partner);
    int enough = scales.saturations()[k][species];
    int limit = scales.saturations()[k][partner];
    float[] attended = zone.of(disc -> disc.atTrees(trees, theirs));
    Stems open = theirs.filter(i -> attended[i] < enough);
    Stems openWithoutOne = theirs.filter(i -> attended[i] <= enough);
    return new Predictor(
        gains(zone.of(disc -> disc.atCells(theirs)), limit, zone.of(disc -> disc.atCells(open))),
        gains(
            zone.of(disc -> disc.atTrees(theirs, trees)),
            limit,
            zone.of(disc -> disc.atTrees(openWithoutOne, trees))));
  }

  private static float[] gains(float[] neighbours, float limit, float[] open) {
    for (int i = 0; i < open.length; i++) {
      open[i] += neighbours[i] < limit ? neighbours[i] : limit;
    }
    return open;
  }

  private float[] ring(int k, Function<Disc, float[]> count) {
    float[] counts = count.apply(discs.get(k));
    if (k > 0) {
      float[] inner = count.apply(discs.get(k - 1));
      for (int i = 0; i < counts.length; i++) {
        counts[i] -= inner[i];
      }
    }
    return counts;
  }
}
