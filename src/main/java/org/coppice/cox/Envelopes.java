package org.coppice.cox;

import java.util.List;
import java.util.stream.IntStream;
import org.coppice.base.Interval;
import org.coppice.cox.model.ShotNoise;
import org.coppice.summary.Deviation;

/**
 * The data's curves against a model's, and against those of patterns simulated from it (section 5).
 */
public final class Envelopes {
  private static final int PER_PAIR = Curves.Kind.values().length * Curves.DISTANCES;

  /** One function of one pair, at each of {@link Curves#distance}. The envelope is pointwise. */
  public record Curve(double[] observed, double[] expected, List<Interval> envelope) {}

  private final Pairs data;
  private final Correlations atNodes;
  private final Correlations atDistances;
  private final List<float[]> simulated;

  Envelopes(Pairs data, ShotNoise model, List<float[]> simulated) {
    this.data = data;
    this.simulated = simulated;
    atNodes = new Correlations(model, data.bins());
    atDistances =
        new Correlations(
            model,
            IntStream.range(0, Curves.DISTANCES)
                .mapToDouble(k -> Curves.distance(data.bins(), k))
                .toArray());
  }

  /** The memory that one simulated pattern's curves take. */
  public static long bytes(int species) {
    return (long) Float.BYTES * PER_PAIR * species * (species + 1) / 2;
  }

  /** All curves of one pattern. */
  static float[] pack(Pairs pairs) {
    float[] packed = new float[start(Curves.Kind.L, 0, pairs.size())];
    for (int j = 0; j < pairs.size(); j++) {
      for (int i = 0; i <= j; i++) {
        for (Curves.Kind kind : Curves.Kind.values()) {
          double[] curve = Curves.observed(kind, pairs, i, j);
          for (int k = 0; k < curve.length; k++) {
            packed[start(kind, i, j) + k] = (float) curve[k];
          }
        }
      }
    }
    return packed;
  }

  private static int start(Curves.Kind kind, int i, int j) {
    return (j * (j + 1) / 2 + i) * PER_PAIR + (kind == Curves.Kind.L ? 0 : Curves.DISTANCES);
  }

  /** The curve of species i ≤ j. */
  public Curve curve(Curves.Kind kind, int i, int j, double level) {
    int start = start(kind, i, j);
    return new Curve(
        Curves.observed(kind, data, i, j),
        kind == Curves.Kind.L ? Curves.besag(atNodes.of(i, j), data.bins()) : atDistances.of(i, j),
        IntStream.range(start, start + Curves.DISTANCES)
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
    int start = start(Curves.Kind.L, i, j);
    List<float[]> usable =
        simulated.stream().filter(curves -> !Float.isNaN(curves[start])).toList();
    double[] observed = Curves.observed(Curves.Kind.L, data, i, j);
    double[][] values = new double[Curves.DISTANCES][usable.size() + 1];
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
