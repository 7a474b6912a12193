package org.coppice.simulation;

import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.PermutationSampler;
import org.apache.commons.rng.sampling.distribution.ContinuousSampler;
import org.apache.commons.rng.sampling.distribution.ZigguratSampler;
import org.coppice.base.Streams;
import org.coppice.gibbs.Radii;
import org.coppice.space.Community;
import org.coppice.space.Plot;
import org.coppice.space.Points;

/**
 * A forest with attraction planted in it: in each of some pairs, a share of the rarer species'
 * trees move to random trees of the other, plus normal noise.
 *
 * @param matched the species of the pairs, two by two, with the one that moves first
 * @param shares the share that moves, taken by the pairs in turn
 * @param sigmas the standard deviation of the noise, taken by the pairs in turn
 */
public record PlantedPairs(PointProcess forest, int[] matched, double[] shares, double[] sigmas)
    implements PointProcess {
  /** A tree stays where it is if so many displacements all leave the plot. */
  private static final int TRIES = 1000;

  /** Pairs that are all planted alike. */
  public PlantedPairs(PointProcess forest, int[] matched, double share, double sigma) {
    this(forest, matched, new double[] {share}, new double[] {sigma});
  }

  /** So many pairs, matched at random once for all replicates. */
  public static PlantedPairs of(
      PointProcess forest, int pairs, double[] shares, double[] sigmas, Streams streams) {
    Community community = forest.community();
    int[] matched =
        new PermutationSampler(streams.generator(), community.speciesCount(), 2 * pairs).sample();
    for (int k = 0; k < matched.length; k += 2) {
      int first = matched[k];
      if (community.trees(first) > community.trees(matched[k + 1])) {
        matched[k] = matched[k + 1];
        matched[k + 1] = first;
      }
    }
    return new PlantedPairs(forest, matched, shares, sigmas);
  }

  @Override
  public Community community() {
    return forest.community();
  }

  @Override
  public Sample sample(Streams streams) {
    Sample before = forest.sample(streams);
    Sample after =
        Sample.byPlot(
            community(),
            streams.with("planted"),
            (plot, own) -> {
              Points[] species = before.plots().get(plot).bySpecies(community().speciesCount());
              UniformRandomProvider random = own.generator();
              for (int k = 0; k < matched.length; k += 2) {
                move(
                    k / 2,
                    species[matched[k]],
                    species[matched[k + 1]],
                    community().plots().get(plot),
                    random);
              }
              return Points.concat(List.of(species));
            });
    return new Sample(after.plots(), before.traces());
  }

  private double sigma(int pair) {
    return sigmas[pair % sigmas.length];
  }

  private void move(int pair, Points trees, Points hosts, Plot plot, UniformRandomProvider random) {
    double sigma = sigma(pair);
    int count = (int) Math.round(shares[pair % shares.length] * trees.size());
    if (count == 0 || hosts.size() == 0) {
      return;
    }
    ContinuousSampler normal = ZigguratSampler.NormalizedGaussian.of(random);
    for (int i : new PermutationSampler(random, trees.size(), count).sample()) {
      for (int attempt = 0; attempt < TRIES; attempt++) {
        int host = random.nextInt(hosts.size());
        double x = hosts.x()[host] + sigma * normal.sample();
        double y = hosts.y()[host] + sigma * normal.sample();
        if (plot.covers(x, y)) {
          trees.x()[i] = x;
          trees.y()[i] = y;
          break;
        }
      }
    }
  }

  /** A species that moves keeps none of its true coefficients. */
  @Override
  public Truth truth() {
    Truth before = forest.truth();
    Truth after =
        new Truth(
            new HashMap<>(before.coefficients()),
            new HashSet<>(before.interacting()),
            before.unknown(),
            new HashMap<>(before.planted()));
    for (int k = 0; k < matched.length; k += 2) {
      String moved = community().species().get(matched[k]);
      List<String> pair = Radii.ByPair.key(moved, community().species().get(matched[k + 1]));
      after.interacting().add(pair);
      after.planted().put(pair, sigma(k / 2));
      after
          .coefficients()
          .keySet()
          .removeIf(
              label ->
                  label.species().equals(moved)
                      || (Truth.ofPair(label) && label.other().equals(moved)));
    }
    return after;
  }
}
