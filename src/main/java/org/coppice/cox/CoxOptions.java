package org.coppice.cox;

import java.io.Serializable;
import java.util.List;
import org.coppice.cox.model.Kernel;

/**
 * The choices of a fit.
 *
 * @param kernels for each species, the kernels among which the likelihood chooses
 * @param symmetric whether ξ_ij = ξ_ji (section 4.2)
 * @param lambda the lasso's threshold in standard errors: 0 for no penalty, or NaN to choose it by
 *     BIC
 */
public record CoxOptions(Bins bins, List<List<Kernel>> kernels, boolean symmetric, double lambda)
    implements Serializable {
  public boolean penalised() {
    return lambda != 0;
  }
}
