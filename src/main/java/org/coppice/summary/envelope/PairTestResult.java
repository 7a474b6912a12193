package org.coppice.summary.envelope;

import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import org.coppice.summary.Distances;
import org.jspecify.annotations.Nullable;

/**
 * The result of testing one ordered pair of species.
 *
 * @param p a value for each of the test's methods; NaN if there is a reason
 * @param sign 1 if the pair has more neighbours than expected where it departs most, -1 if fewer, 0
 *     if there is a reason
 * @param distance where it departs most
 * @param curves null if there is a reason
 * @param reason why there is no test, or null
 */
public record PairTestResult(
    int species,
    int other,
    double[] p,
    int sign,
    double distance,
    @Nullable Curves curves,
    @Nullable String reason)
    implements Serializable {
  /** The methods of a Monte Carlo test, in the order of {@link #p}. */
  public static final List<String> SIMULATED = List.of("erl", "studentised");

  /** L at each distance: of the data, its mean under the null hypothesis, and its envelope. */
  public record Curves(double[] observed, double[] expected, RankEnvelope.Band band)
      implements Serializable {}

  static PairTestResult missing(int species, int other, int methods, String reason) {
    double[] p = new double[methods];
    Arrays.fill(p, Double.NaN);
    return new PairTestResult(species, other, p, 0, Double.NaN, null, reason);
  }

  /** No Monte Carlo test, for this reason. */
  public static PairTestResult missing(int species, int other, String reason) {
    return missing(species, other, SIMULATED.size(), reason);
  }

  /**
   * The Monte Carlo tests, where {@code values[k][c]} is curve c at the kth distance and curve 0 is
   * the data's.
   */
  public static PairTestResult of(
      int species, int other, Distances r, double[][] values, double alpha) {
    Deviation deviation = new Deviation(values);
    if (!deviation.varies()) {
      return missing(
          species,
          other,
          values[r.size() - 1][0] == 0
              ? "too few trees: no pair within r in the data or in any simulation"
              : "too few trees or species: every simulation gives the data's curve");
    }
    RankEnvelope ranks = new RankEnvelope(values);
    int peak = deviation.peak();
    return new PairTestResult(
        species,
        other,
        new double[] {ranks.p(), deviation.p()},
        (int) Math.signum(deviation.z(peak)),
        r.at(peak),
        new Curves(
            Arrays.stream(values).mapToDouble(at -> at[0]).toArray(),
            deviation.mean(),
            ranks.band(alpha)),
        null);
  }
}
