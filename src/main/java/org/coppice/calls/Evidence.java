package org.coppice.calls;

import java.io.Serializable;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import org.coppice.base.FalseDiscovery;

/**
 * What one pair's test found, described at the radius where the evidence is strongest.
 *
 * @param p two-sided; NaN if the pair was not tested
 * @param z the excess in standard deviations
 * @param observed pairs of trees within the distance
 * @param expected the pairs that there would be without the interaction; NaN if that is unclear
 */
public record Evidence(double p, double z, double distance, double observed, double expected)
    implements Serializable {
  static final Evidence NONE =
      new Evidence(Double.NaN, Double.NaN, Double.NaN, Double.NaN, Double.NaN);

  /** At one radius, from a one-sided tail. The p-value is never 0. */
  static Evidence of(double tail, double z, double distance, double observed, double expected) {
    return new Evidence(
        Math.max(1e-300, Math.min(1, 2 * tail)),
        z,
        distance,
        observed,
        expected > 0 ? expected : Double.NaN);
  }

  /** Over all radii, by the rule of Simes (1986). */
  static Evidence combined(List<Evidence> byRadius) {
    double p =
        Arrays.stream(FalseDiscovery.adjust(byRadius.stream().mapToDouble(Evidence::p).toArray()))
            .min()
            .orElseThrow();
    Evidence best =
        Collections.min(
            byRadius,
            Comparator.comparingDouble(Evidence::p).thenComparingDouble(each -> -Math.abs(each.z)));
    return new Evidence(p, best.z, best.distance, best.observed, best.expected);
  }

  /** How many times more pairs there are than expected. */
  public double ratio() {
    return observed / expected;
  }
}
