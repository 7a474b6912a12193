package org.coppice.calls;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;
import org.coppice.calls.lattice.CellSample;
import org.coppice.calls.lattice.DiscSums;
import org.coppice.calls.lattice.Lattice;
import org.coppice.calls.lattice.LatticeTrees;

/**
 * What a species' own model may use to predict its trees. The model only has to predict well, so it
 * need not be a Gibbs density.
 */
final class OwnTerms {
  private final Lattice lattice;
  private final CallRadii scales;
  private final List<DiscSums> discs;
  private final DiscSums wide;

  /** How much of the wide disc is in the plot: near an edge, fewer neighbours are seen. */
  private final float[] seen;

  OwnTerms(Lattice lattice, CallRadii scales) {
    this.lattice = lattice;
    this.scales = scales;
    discs = Arrays.stream(scales.radii()).mapToObj(r -> new DiscSums(lattice, r)).toList();
    wide = new DiscSums(lattice, 2 * scales.largest());
    seen = wide.sum(lattice.cover());
    for (int u = 0; u < seen.length; u++) {
      seen[u] = (float) Math.log(Math.max(0.05, seen[u] / wide.area()));
    }
  }

  /** The cells on which a species' models are fitted. */
  CellSample nodes(int species) {
    LatticeTrees trees = lattice.trees(species);
    return CellSample.of(lattice, trees.cells(), discs.get(discs.size() - 1).atCells(trees));
  }

  List<OwnTerm> habitat(int species) {
    return lattice.covariates().stream()
        .map(field -> OwnTerm.of(field, lattice.trees(species)))
        .toList();
  }

  /** The species' own clustering or spacing, at each radius and at twice the largest. */
  List<OwnTerm> own(int species) {
    LatticeTrees trees = lattice.trees(species);
    List<OwnTerm> columns = new ArrayList<>();
    Stream.concat(discs.stream(), Stream.of(wide))
        .forEach(
            disc ->
                columns.add(
                    new OwnTerm(
                        OwnTerm.logs(disc.atCells(trees), 0),
                        OwnTerm.logs(disc.atTrees(trees, trees), 1))));
    columns.add(OwnTerm.of(seen, trees));
    return columns;
  }

  /** The partners' numbers in each ring, which do not depend on the species' own trees. */
  List<OwnTerm> partnerCounts(int species, int[] partners) {
    LatticeTrees trees = lattice.trees(species);
    List<OwnTerm> columns = new ArrayList<>();
    for (int partner : partners) {
      LatticeTrees theirs = lattice.trees(partner);
      for (int k = 0; k < discs.size(); k++) {
        columns.add(
            new OwnTerm(
                OwnTerm.logs(ring(k, disc -> disc.atCells(theirs)), 0),
                OwnTerm.logs(ring(k, disc -> disc.atTrees(theirs, trees)), 0)));
      }
    }
    return columns;
  }

  /** For each partner and ring, its {@link #saturated} counts. */
  List<OwnTerm> partnerTerms(int species, int... partners) {
    List<OwnTerm> columns = new ArrayList<>();
    for (int partner : partners) {
      for (int k = 0; k < discs.size(); k++) {
        int ring = k;
        columns.add(saturated(species, partner, k, count -> ring(ring, count)));
      }
    }
    return columns;
  }

  /** A partner's {@link #saturated} counts in the whole disc of the kth radius. */
  OwnTerm partnerDisc(int species, int partner, int k) {
    return saturated(species, partner, k, count -> count.apply(discs.get(k)));
  }

  /** A disc or a ring: it gives its own counts from a way to count in any disc. */
  @FunctionalInterface
  private interface Zone {
    float[] of(Function<DiscSums, float[]> count);
  }

  /**
   * What a tree adds to the saturated counts of both species (Rajala et al. 2018, section 2): its
   * own neighbours, and the partners for which it is one that counts.
   */
  private OwnTerm saturated(int species, int partner, int k, Zone zone) {
    LatticeTrees trees = lattice.trees(species);
    LatticeTrees theirs = lattice.trees(partner);
    int enough = scales.saturations()[k][species];
    int limit = scales.saturations()[k][partner];
    float[] attended = zone.of(disc -> disc.atTrees(trees, theirs));
    LatticeTrees open = theirs.filter(i -> attended[i] < enough);
    LatticeTrees openWithoutOne = theirs.filter(i -> attended[i] <= enough);
    return new OwnTerm(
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

  private float[] ring(int k, Function<DiscSums, float[]> count) {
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
