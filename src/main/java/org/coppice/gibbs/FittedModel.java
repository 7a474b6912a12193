package org.coppice.gibbs;

import java.io.Serializable;
import org.coppice.space.Community;

/**
 * A model with its coefficients. The conditional intensity at a point is exp(theta . row).
 *
 * @param theta in the order of the {@link CoefficientLayout}. A species that a plot lacks has an
 *     intercept of minus infinity there, and any other coefficient that the data do not determine
 *     is 0
 */
public record FittedModel(Community community, Model model, double[] theta)
    implements Serializable {
  public CoefficientLayout layout() {
    return CoefficientLayout.of(community, model);
  }
}
