package org.coppice.simulation;

import java.io.Serializable;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.stream.IntStream;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.PermutationSampler;
import org.coppice.base.Streams;
import org.coppice.base.Task;
import org.coppice.gibbs.CoefficientLayout;
import org.coppice.space.Community;

/**
 * Random slopes on the covariates.
 *
 * @param scale a factor on every slope
 * @param surfaces the number of different sets of slopes; each serves an equal run of species
 */
public record RandomHabitat(Weights weights, double scale, int surfaces) implements Serializable {
  /** The two ways of Rajala et al. (2018). */
  public enum Weights {
    /** Each slope is -1, 0 or 1, with chances 1/4, 1/2 and 1/4 (section 4.4). */
    SIGNS,
    /**
     * A uniform number t of the covariates, from none to all, get (t, ..., 1) / (t + 1) (section
     * 4.5).
     */
    RANKED
  }

  /** Intensities with the same expected counts and slopes drawn from these streams. */
  public Intensities draw(Intensities base, Streams streams) {
    Community community = base.community();
    int count = community.speciesCount();
    Streams own = streams.with("habitat").with(community.species().get(0));
    return base.withSlopes(
        IntStream.range(0, count)
            .mapToObj(
                a ->
                    slopes(
                        community.covariates().size(),
                        own.with((long) a * Math.min(count, surfaces) / count).generator()))
            .toArray(double[][]::new));
  }

  private double[] slopes(int covariates, UniformRandomProvider random) {
    double[] slopes = new double[covariates];
    if (weights == Weights.SIGNS) {
      Arrays.setAll(slopes, c -> scale * (Integer.bitCount(random.nextInt(4)) - 1));
    } else {
      int[] order = new PermutationSampler(random, covariates, covariates).sample();
      int used = random.nextInt(covariates + 1);
      for (int k = 0; k < used; k++) {
        slopes[order[k]] = scale * (used - k) / (used + 1);
      }
    }
    return slopes;
  }

  /** A process on slopes that each replicate draws afresh. */
  public PointProcess redrawn(Intensities base, Task<Intensities, PointProcess> process) {
    return new Redrawn(this, base, process);
  }

  private record Redrawn(
      RandomHabitat habitat, Intensities base, Task<Intensities, PointProcess> process)
      implements PointProcess {
    @Override
    public Community community() {
      return base.community();
    }

    @Override
    public Sample sample(Streams streams) {
      return process.apply(habitat.draw(base, streams)).sample(streams);
    }

    @Override
    public Truth truth() {
      Truth one = process.apply(base).truth();
      Map<CoefficientLayout.Label, Double> lasting = new HashMap<>(one.coefficients());
      lasting.keySet().removeIf(label -> !Truth.ofPair(label));
      return new Truth(lasting, one.interacting());
    }
  }
}
