package org.coppice.cox;

import java.util.List;
import java.util.stream.IntStream;
import org.coppice.base.Interval;
import org.coppice.shotnoise.ShotNoise;
import org.coppice.summary.envelope.Deviation;

/**
 * Simulation envelopes for a Cox model: the data's curves against the model's, and against those of
 * patterns simulated from it (section 5).
 */
public final class CoxEnvelopes {
  private static final int PER_PAIR = CoxCurves.Kind.values().length * CoxCurves.DISTANCES;

  /** One function of one pair, at each of {@link CoxCurves#distance}. The envelope is pointwise. */
  public record Curve(double[] observed, double[] expected, List<Interval> envelope) {}

  private final ObservedPairs data;
  private final PairCorrelations atNodes;
  private final PairCorrelations atDistances;
  private final List<float[]> simulated;

  CoxEnvelopes(ObservedPairs data, ShotNoise model, List<float[]> simulated) {
    this.data = data;
    this.simulated = simulated;
    atNodes = new PairCorrelations(model, data.bins());
    atDistances =
        new PairCorrelations(
            model,
            IntStream.range(0, CoxCurves.DISTANCES)
                .mapToDouble(k -> CoxCurves.distance(data.bins(), k))
                .toArray());
  }

  /** The memory that one simulated pattern's curves take. */
  public static long bytes(int species) {
    return (long) Float.BYTES * PER_PAIR * species * (species + 1) / 2;
  }

  /** All curves of one pattern. */
  static float[] pack(ObservedPairs pairs) {
    float[] packed = new float[start(CoxCurves.Kind.L, 0, pairs.size())];
    for (int j = 0; j < pairs.size(); j++) {
      for (int i = 0; i <= j; i++) {
        for (CoxCurves.Kind kind : CoxCurves.Kind.values()) {
          double[] curve = CoxCurves.observed(kind, pairs, i, j);
          for (int k = 0; k < curve.length; k++) {
            packed[start(kind, i, j) + k] = (float) curve[k];
          }
        }
      }
    }
    return packed;
  }

  private static int start(CoxCurves.Kind kind, int i, int j) {
    return (j * (j + 1) / 2 + i) * PER_PAIR + (kind == CoxCurves.Kind.L ? 0 : CoxCurves.DISTANCES);
  }

  /** The curve of species i ≤ j. */
  public Curve curve(CoxCurves.Kind kind, int i, int j, double level) {
    int start = start(kind, i, j);
    return new Curve(
        CoxCurves.observed(kind, data, i, j),
        kind == CoxCurves.Kind.L
            ? CoxCurves.besag(atNodes.of(i, j), data.bins())
            : atDistances.of(i, j),
        IntStream.range(start, start + CoxCurves.DISTANCES)
            .mapToObj(
                k ->
                    Interval.of(
                        simulated.stream().mapToDouble(curves -> curves[k]).toArray(), level))
            .toList());
  }

  /**
   * The p-value of the studentised integral deviation of L for species i ≤ j, or NaN if there is no
   * test.
   */
  public double p(int i, int j) {
    int start = start(CoxCurves.Kind.L, i, j);
    List<float[]> usable =
        simulated.stream().filter(curves -> !Float.isNaN(curves[start])).toList();
    double[] observed = CoxCurves.observed(CoxCurves.Kind.L, data, i, j);
    double[][] values = new double[CoxCurves.DISTANCES][usable.size() + 1];
    for (int k = 0; k < values.length; k++) {
      values[k][0] = (float) observed[k];
      for (int n = 0; n < usable.size(); n++) {
        values[k][n + 1] = usable.get(n)[start + k];
      }
    }
    Deviation test = new Deviation(values);
    return test.varies() ? test.p() : Double.NaN;
  }
}
