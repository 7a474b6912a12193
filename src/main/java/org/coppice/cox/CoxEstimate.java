package org.coppice.cox;

import java.io.Serializable;

/**
 * The estimate of one parameter of a Cox model.
 *
 * @param other an index of the species acted on, the plot or the covariate; −1 for κ and ω
 * @param value what the model uses, even where the flag says that nothing was estimated
 */
public record CoxEstimate(
    CoxEstimate.Parameter parameter, int species, int other, double value, CoxFlag flag)
    implements Serializable {
  /** The kinds of parameter. */
  public enum Parameter {
    KAPPA,
    OMEGA,
    XI,
    INTERCEPT,
    COVARIATE
  }
}
