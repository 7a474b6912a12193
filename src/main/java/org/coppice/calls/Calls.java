package org.coppice.calls;

import java.util.Arrays;
import java.util.Comparator;
import java.util.Optional;
import java.util.stream.IntStream;
import org.coppice.base.Numbers;
import org.coppice.base.Progress;
import org.coppice.base.Replicates;
import org.coppice.calls.lattice.Lattice;
import org.coppice.gibbs.Model;
import org.coppice.space.Community;
import org.coppice.space.tile.MemoryForest;

/**
 * Every pair's test, in two passes. The first asks whether two species are associated beyond their
 * habitat. The second puts each species' partners from the first into its model, and so asks
 * whether the association is direct.
 *
 * @param radii those at which two species were compared
 * @param trend the reach of the smooth trend, or 0
 */
public record Calls(
    Community community, double[] radii, double trend, PairEvidence marginal, PairEvidence direct) {
  /** A species with fewer trees is not tested. */
  public static final int MIN_TREES = 5;

  /**
   * The q-value below which a species enters another's model. It is not the user's rate, so that
   * p-values do not depend on that.
   */
  private static final double PARTNER = 0.05;

  private static final int MAX_PARTNERS = 6;

  /**
   * The most that is done unasked: the whole census goes to each task, and each pair reads every
   * cell.
   */
  private static final long MAX_TREES = 500_000;

  private static final double MAX_PAIR_CELLS = 3e10;

  /** The fewest pairs whose p-values can show that something is amiss. */
  private static final int MIN_PAIRS = 30;

  private static final double SMALL_P = 0.05;

  /** Whether the calls take no more than a few minutes of one core. */
  public static boolean affordable(Community community, Model model, CallOptions options) {
    long species =
        IntStream.range(0, community.speciesCount())
            .filter(s -> community.trees(s) >= MIN_TREES)
            .count();
    double pairs = species * (species - 1) / 2.0;
    double side =
        Lattice.side(community, Arrays.stream(CallRadii.wanted(model, 1, options)).min().orElse(0));
    return community.trees() <= MAX_TREES
        && pairs * Lattice.extent(community) / (side * side) <= MAX_PAIR_CELLS;
  }

  public static Calls of(
      MemoryForest forest,
      Model model,
      CallOptions options,
      Replicates replicates,
      Progress progress) {
    Community community = forest.community();
    int size = community.speciesCount();
    CallRadii scales = CallRadii.of(forest, model, options, progress);
    Evidence[][] evidence = new Evidence[size][];
    for (int s = 0; s < size; s++) {
      evidence[s] = new Evidence[s + 1];
      Arrays.fill(evidence[s], Evidence.NONE);
    }
    if (scales.radii().length == 0) {
      return new Calls(
          community, scales.radii(), 0, new PairEvidence(evidence), new PairEvidence(evidence));
    }
    Lattice lattice = Lattice.of(forest, Lattice.side(community, scales.radii()[0]));
    boolean[] testable = new boolean[size];
    for (int s = 0; s < size; s++) {
      testable[s] = community.trees(s) >= MIN_TREES;
    }
    new CallPass(lattice, scales, testable, new int[size][0])
        .run(
            "calls",
            (a, b) -> meet(community, a, b),
            replicates,
            found -> evidence[found.other()][found.species()] = found.evidence());
    PairEvidence marginal =
        new PairEvidence(Arrays.stream(evidence).map(Evidence[]::clone).toArray(Evidence[][]::new));
    int[][] partners =
        IntStream.range(0, size).mapToObj(s -> partners(marginal, s, size)).toArray(int[][]::new);
    if (Arrays.stream(partners).anyMatch(some -> some.length > 0)) {
      new CallPass(lattice, scales, testable, partners)
          .run(
              "direct calls",
              (a, b) -> partners[a].length + partners[b].length > 0 && meet(community, a, b),
              replicates,
              found -> evidence[found.other()][found.species()] = found.evidence());
    }
    return new Calls(
        community, scales.radii(), scales.trend(), marginal, new PairEvidence(evidence));
  }

  /** Why a pair was not tested. */
  String reason(int a, int b) {
    int rarer = community.trees(a) <= community.trees(b) ? a : b;
    if (community.trees(rarer) < MIN_TREES) {
      return community.species().get(rarer) + " has fewer than " + MIN_TREES + " trees";
    }
    if (radii.length == 0) {
      return "the model has no radius; set inference.radii";
    }
    return a == b ? "no plot has two of its trees" : "they share no plot";
  }

  /**
   * A warning if far more of the pairs that were not called have a small p than chance allows.
   * Species that share a habitat attract, so attractions are also counted by themselves.
   */
  public Optional<String> doubt(double fdr) {
    int pairs = 0;
    int small = 0;
    int attracting = 0;
    for (int a = 0; a < community.speciesCount(); a++) {
      for (int b = 0; b < a; b++) {
        if (direct.q(a, b) >= fdr) {
          pairs++;
          small += direct.p(a, b) < SMALL_P ? 1 : 0;
          attracting += direct.p(a, b) < SMALL_P && direct.evidence(a, b).z() > 0 ? 1 : 0;
        }
      }
    }
    if (trend > 0
        || pairs < MIN_PAIRS
        || !(tooMany(small, pairs, SMALL_P) || tooMany(attracting, pairs, SMALL_P / 2))) {
      return Optional.empty();
    }
    return Optional.of(
        "Of the "
            + Numbers.count(pairs)
            + " pairs that were not called, "
            + Numbers.count(attracting)
            + " attract and "
            + Numbers.count(small - (long) attracting)
            + " repel at p < 0.05, where chance gives about "
            + Numbers.count(Math.round(pairs * SMALL_P / 2))
            + " of each."
            + " Many weak interactions look like this, and so does habitat that the covariates miss. Set inference.trend = auto to see which calls remain when that is allowed for.");
  }

  /**
   * Whether a count is 2.5 standard deviations above a rate, which is raised by a tenth since the
   * test is not exact.
   */
  private static boolean tooMany(int count, int of, double rate) {
    double usual = 1.1 * rate;
    return count > usual * of + 2.5 * Math.sqrt(usual * (1 - usual) * of) + 0.5;
  }

  /** Whether some plot has a tree of each, or two of the one. */
  private static boolean meet(Community community, int a, int b) {
    return community.plots().stream()
        .anyMatch(plot -> plot.counts()[a] > 0 && plot.counts()[b] > (a == b ? 1 : 0));
  }

  private static int[] partners(PairEvidence marginal, int species, int size) {
    return IntStream.range(0, size)
        .filter(other -> other != species && marginal.q(species, other) < PARTNER)
        .boxed()
        .sorted(Comparator.comparingDouble(other -> marginal.p(species, other)))
        .limit(MAX_PARTNERS)
        .mapToInt(other -> other)
        .sorted()
        .toArray();
  }
}
