package org.coppice.cox;

import java.io.Serializable;
import java.util.List;
import org.coppice.shotnoise.DispersalKernel;

/**
 * The options of a Cox fit.
 *
 * @param kernels for each species, the kernels among which the likelihood chooses
 * @param symmetric whether ξ_ij = ξ_ji (section 4.2)
 * @param lambda the lasso's threshold in standard errors: 0 for no penalty, or NaN to choose it by
 *     BIC
 */
public record CoxOptions(
    DistanceNodes bins,
    List<List<DispersalKernel>> kernels,
    CoxOptions.Method method,
    boolean symmetric,
    double lambda)
    implements Serializable {
  /**
   * How the second step is solved: as one maximum, or by the estimating equations of section 4.1.
   */
  public enum Method {
    JOINT,
    ALTERNATING
  }

  public boolean penalised() {
    return lambda != 0;
  }
}
