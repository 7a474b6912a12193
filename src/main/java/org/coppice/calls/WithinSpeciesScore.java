package org.coppice.calls;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.apache.commons.rng.UniformRandomProvider;
import org.coppice.base.Streams;
import org.coppice.calls.lattice.CellSample;
import org.coppice.calls.lattice.DiscSums;
import org.coppice.calls.lattice.Lattice;
import org.coppice.calls.lattice.LatticeTrees;
import org.coppice.calls.lattice.Neighbourhood;
import org.coppice.calls.lattice.PlotCells;

/**
 * The test of a species with itself: whether it has more or fewer close pairs than its habitat and
 * its partners explain. Without partners the null is an inhomogeneous Poisson process, under which
 * the sum of k(u - v) e(u) e(v) over distinct points has known cumulants.
 */
final class WithinSpeciesScore {
  /** The pairs of cells from which the effect of estimating the model is averaged. */
  private static final int DRAWS = 300;

  /** A species' own radius is half of its mean distance to a nearest neighbour, were it random. */
  private static final double OWN_RADIUS = 0.25;

  /** Radii within this factor of each other tell the same. */
  private static final double ALIKE = 1.15;

  /**
   * A statistic that the partners explain entirely has no variance, and must not be divided by it.
   */
  private static final double LEAST_KEPT = 0.01;

  private final Lattice lattice;
  private final CallRadii scales;
  private final OwnTerms predictors;

  WithinSpeciesScore(Lattice lattice, CallRadii scales) {
    this.lattice = lattice;
    this.scales = scales;
    predictors = new OwnTerms(lattice, scales);
  }

  Evidence test(int species, int[] partners) {
    LatticeTrees trees = lattice.trees(species);
    CellSample nodes = predictors.nodes(species);
    List<OwnTerm> habitat = predictors.habitat(species);
    OwnModel plain = new OwnModel(lattice, trees, habitat, nodes);
    OwnModel model =
        partners.length == 0
            ? plain
            : new OwnModel(
                lattice, trees, joined(habitat, predictors.partnerTerms(species, partners)), nodes);
    float[] intensity = model.intensity();
    // The count of neighbours is centred on a field that does not depend on single trees.
    float[] baseline =
        partners.length == 0
            ? intensity
            : new OwnModel(
                    lattice,
                    trees,
                    joined(habitat, predictors.partnerCounts(species, partners)),
                    nodes)
                .intensity();
    List<Evidence> byRadius = new ArrayList<>();
    for (double radius : radii(trees)) {
      Neighbourhood near = Neighbourhood.of(lattice, radius, scales.trend());
      OwnTerm surplus = surplus(near, trees, baseline);
      Cumulants whole = surplus.moments(intensity);
      double excess = surplus.total() - whole.first() + fitting(near, trees, intensity, plain);
      // A partner's saturation depends on the species' own neighbours, and so explains some of
      // them.
      double kept =
          partners.length > 0 && whole.second() > 0
              ? Math.max(
                  LEAST_KEPT,
                  model.unexplained(surplus).moments(intensity).second() / whole.second())
              : 1;
      List<Cumulants> cumulants = cumulants(near, trees, intensity);
      Cumulants moments = cumulants.get(0);
      // Triangles lighten the lower tail, but where pairs are scarce they have no part in it.
      double tail =
          Math.min(
              moments.tail(excess, kept), excess < 0 ? cumulants.get(1).tail(excess, kept) : 1);
      double observed = (near.disc().pairs(trees, trees) - trees.size()) / 2;
      byRadius.add(
          Evidence.of(tail, moments.z(excess, kept), radius, observed, observed - excess / 2));
    }
    return Evidence.combined(byRadius);
  }

  private static List<OwnTerm> joined(List<OwnTerm> some, List<OwnTerm> more) {
    return Stream.concat(some.stream(), more.stream()).toList();
  }

  /**
   * The community's radii and the species' own, since a rare one keeps its distance further off.
   */
  private double[] radii(LatticeTrees trees) {
    double area = 0;
    for (float share : lattice.cover()) {
      area += share;
    }
    double furthest =
        scales.trend() > 0 ? scales.largest() : Math.min(2 * scales.largest(), scales.widest());
    double own =
        Math.max(
            scales.radii()[0] / 2,
            Math.min(furthest, OWN_RADIUS * lattice.side() * Math.sqrt(area / trees.size())));
    return Arrays.stream(scales.radii()).anyMatch(r -> r < ALIKE * own && own < ALIKE * r)
        ? scales.radii()
        : DoubleStream.concat(Arrays.stream(scales.radii()), DoubleStream.of(own)).toArray();
  }

  /** A tree's number of neighbours, less what the baseline expects. */
  private static OwnTerm surplus(Neighbourhood near, LatticeTrees trees, float[] baseline) {
    OwnTerm surplus =
        new OwnTerm(near.atCells(trees), near.weighEach(disc -> disc.atTrees(trees, trees)));
    for (int i = 0; i < trees.size(); i++) {
      surplus.trees()[i]--;
    }
    surplus.add(-1, OwnTerm.of(near.sum(baseline), trees));
    return surplus;
  }

  /**
   * The cumulants of the sum over ordered pairs, taking the intensity as even within a disc: with
   * the triangles of close pairs, and then without.
   */
  private List<Cumulants> cumulants(Neighbourhood near, LatticeTrees trees, float[] intensity) {
    float[] around = near.disc().sum(intensity);
    double area = near.disc().area();
    double triangles = near.triangles();
    double second = 0;
    double third = 0;
    double closed = 0;
    for (PlotCells panel : lattice.panels()) {
      double count = trees.count(panel);
      if (count < 2) {
        continue;
      }
      double pairs = 0;
      double triples = 0;
      for (int u = panel.first(); u < panel.end(); u++) {
        pairs += intensity[u] * around[u];
        triples += intensity[u] * around[u] * around[u];
      }
      pairs *= (count - 1) / (count * area);
      triples *= (count - 1) * (count - 2) / (count * count * area * area);
      // With the count fixed, a pair is close or not: a binomial variance.
      double mean = pairs * near.moment(1);
      second += 2 * Math.max(0, pairs * near.moment(2) - mean * mean / (count * (count - 1)));
      third += 4 * pairs * near.moment(3);
      closed += 8 * triples * triangles;
    }
    // Habitat that the trend absorbs still crowds the trees, and so widens the distribution.
    double crowding =
        near.surroundings() == null
            ? 1
            : Math.max(
                1,
                (near.outer().pairs(trees, trees) - trees.size())
                    / OwnTerm.of(near.outer().sum(intensity), trees).moments(intensity).first());
    return List.of(
        new Cumulants(0, crowding * second, crowding * crowding * (third + closed)),
        new Cumulants(0, crowding * second, crowding * crowding * third));
  }

  /**
   * What fitting the habitat takes from the score on average: the sum of k(u - v) times the
   * covariance of the fitted intensities at u and v. It is averaged over pairs of cells spread like
   * the trees.
   */
  private double fitting(
      Neighbourhood near, LatticeTrees trees, float[] intensity, OwnModel model) {
    double[][] covariance = model.covariance();
    // The stream only places the points of an integral, so the user's seed has no say in it.
    UniformRandomProvider random = Streams.of(0).generator();
    double spacing = trees.size() / (double) DRAWS;
    double ahead = spacing / 2;
    double sum = 0;
    for (int p = 0; p < lattice.panels().size(); p++) {
      int plot = p;
      PlotCells panel = lattice.panels().get(plot);
      int count = trees.count(panel);
      for (int u = panel.first(); u < panel.end(); u++) {
        int cell = u;
        for (ahead -= intensity[u]; ahead < 0; ahead += spacing) {
          double[] here = model.centred(plot, u);
          sum +=
              near.weigh(
                  disc -> {
                    int v = neighbour(panel, cell, disc, random);
                    return v < 0
                        ? 0
                        : disc.area()
                            * intensity[v]
                            * (1.0 / count + form(here, covariance, model.centred(plot, v)));
                  });
        }
      }
    }
    return sum * spacing;
  }

  /** A random cell of the disc round a cell, or -1 if it falls off the panel. */
  private static int neighbour(
      PlotCells panel, int cell, DiscSums disc, UniformRandomProvider random) {
    int dx;
    int dy;
    do {
      dx = random.nextInt(2 * disc.reach() + 1) - disc.reach();
      dy = random.nextInt(2 * disc.reach() + 1) - disc.reach();
    } while (disc.weight(dx, dy) == 0);
    int x = (cell - panel.first()) % panel.nx() + dx;
    int y = (cell - panel.first()) / panel.nx() + dy;
    return x < 0 || x >= panel.nx() || y < 0 || y >= panel.ny()
        ? -1
        : panel.first() + y * panel.nx() + x;
  }

  private static double form(double[] left, double[][] matrix, double[] right) {
    double sum = 0;
    for (int j = 0; j < left.length; j++) {
      for (int k = 0; k < right.length; k++) {
        sum += left[j] * matrix[j][k] * right[k];
      }
    }
    return sum;
  }
}
