package org.coppice.simulation.gibbs;

import java.io.Serializable;

/**
 * The options of a Gibbs sampler.
 *
 * @param steps the number of proposals in a chain, or {@link #AUTO} to run until it looks
 *     stationary
 * @param limit the number of trees in a plot at which a chain is stopped as a runaway, or {@link
 *     #AUTO}
 */
public record Sampling(Method method, long steps, int limit) implements Serializable {
  public static final int AUTO = 0;

  /** The samplers. */
  public enum Method {
    /** Exact where that is possible and quick, and else birth-death. */
    AUTO,
    BIRTH_DEATH,
    /** Moves that keep the community's count of each species. */
    FIXED_COUNT,
    EXACT
  }

  /** This method, with the steps and the limit chosen for the model. */
  public static Sampling by(Method method) {
    return new Sampling(method, AUTO, AUTO);
  }
}
