package org.coppice.cox;

import org.coppice.intensity.IntensityFit;

/** A flag on a Cox estimate, which says why it needs care or is missing. */
public enum CoxFlag {
  NONE,
  /** The search ended on a limit of the parameter. */
  AT_BOUND,
  /** The species shows no clustering, so it has no parents and no effect on others. */
  NO_CLUSTERING,
  /** The species has too few trees, by number or once they are weighted, or none in this plot. */
  TOO_FEW,
  /** The species is absent from a part of the plot that the covariates mark out. */
  CONFINED,
  /** The covariate is constant, or follows from the others, and is left out. */
  COLLINEAR;

  static CoxFlag of(IntensityFit.Slope slope) {
    return switch (slope) {
      case FITTED -> NONE;
      case AT_BOUND -> AT_BOUND;
      case TOO_FEW -> TOO_FEW;
      case COLLINEAR -> COLLINEAR;
    };
  }

  /** Whether there is an estimate. */
  public boolean estimated() {
    return this == NONE || this == AT_BOUND;
  }
}
