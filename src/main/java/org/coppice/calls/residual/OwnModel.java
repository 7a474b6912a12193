package org.coppice.calls.residual;

import java.io.Serializable;
import java.util.List;

/**
 * A log-linear model of one species' conditional intensity, which is constant on each cell. Each
 * panel has its own intercept, with which the intensity sums to the panel's count.
 *
 * @param slopes in the order of {@link OwnTerms#of}
 * @param covariance that of the slopes; empty if the model has the species' own clustering
 */
public record OwnModel(Formula formula, double[] slopes, double[][] covariance)
    implements Serializable {
  /**
   * What a model has besides the covariates.
   *
   * @param clustering whether it has the species' own neighbours
   * @param partners the other species whose trees it has, ascending
   */
  public record Formula(int species, boolean clustering, List<Integer> partners)
      implements Serializable {
    /** The same without one partner, or without none if that is not one. */
    public Formula without(int partner) {
      return new Formula(
          species, clustering, partners.stream().filter(other -> other != partner).toList());
    }

    /** The same without any partner. */
    public Formula alone() {
      return new Formula(species, clustering, List.of());
    }
  }

  public int species() {
    return formula.species();
  }
}
