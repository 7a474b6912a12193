package org.coppice.calls;

import java.io.Serializable;

/**
 * What the user may choose about the calls.
 *
 * @param radii the distances within which neighbours are counted; empty for the model's own
 * @param trend the distance over which unmapped habitat is about constant: {@link #NO_TREND},
 *     {@link #AUTOMATIC} or a length
 * @param fdr the false discovery rate at which pairs are called
 */
public record CallOptions(double[] radii, double trend, double fdr) implements Serializable {
  public static final double NO_TREND = 0;
  public static final double AUTOMATIC = -1;
}
