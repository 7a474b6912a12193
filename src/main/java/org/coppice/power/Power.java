package org.coppice.power;

import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.coppice.base.Gaussian;
import org.coppice.space.Community;
import org.coppice.space.Window;
import org.coppice.summary.Closeness;

/**
 * The power of the two-sided Gaussian test of cross K at its best distance (Rajala, Olhede and
 * Murrell 2018, eq. 3 with the quantile at 1 - α/2), when the pair correlation is 1 + b exp(-r² /
 * 2τ²). Counts are given for each plot, and close pairs are summed over the plots.
 */
public final class Power implements Serializable {
  private static final long serialVersionUID = 1L;

  /**
   * The test of one pair of species at one distance.
   *
   * @param signal how many standard deviations an effect of b = 1 moves the statistic; 0 if the
   *     counts allow no pair
   */
  public record Sensitivity(double r, double signal, double alpha) {
    /** The chance of rejecting on the effect's own side, as in the paper's tables. */
    public double power(double b) {
      return Gaussian.below(Math.abs(b) * signal - Gaussian.quantile(1 - alpha / 2));
    }

    /** The chance of rejecting on either side. */
    public double powerBothTails(double b) {
      return power(b) + Gaussian.below(-Math.abs(b) * signal - Gaussian.quantile(1 - alpha / 2));
    }

    /**
     * The smallest |b| that is found with this power. Above 1, not even complete segregation would
     * be.
     */
    public double detectable(double target) {
      return (Gaussian.quantile(1 - alpha / 2) + Gaussian.quantile(target)) / signal;
    }
  }

  private final List<List<Closeness>> plots;
  private final double[] excess;
  private final double alpha;

  /** With the distances of {@link #distances}. The effect's range is about 2τ. */
  public Power(List<Window> windows, double tau, double alpha) {
    this(windows, tau, alpha, distances(windows, tau));
  }

  /** With the best of the distances {@code r}. */
  public Power(List<Window> windows, double tau, double alpha, double[] r) {
    this.plots = windows.stream().map(window -> Closeness.of(window, r)).toList();
    this.alpha = alpha;
    // (K - πr²) / πr² at b = 1.
    this.excess =
        Arrays.stream(r)
            .map(at -> at * at / (2 * tau * tau))
            .map(u -> -Math.expm1(-u) / u)
            .toArray();
  }

  /**
   * Multiples of the power of ten that makes τ 5 to 50 steps (the paper's whole metres), up to half
   * the shorter side of the widest plot. They end at 2τ, since the best distance is below 1.6τ.
   */
  public static double[] distances(List<Window> windows, double tau) {
    double half =
        windows.stream()
            .mapToDouble(w -> Math.min(w.bounds().width(), w.bounds().height()) / 2)
            .max()
            .orElseThrow();
    double step = Math.pow(10, Math.floor(Math.log10(Math.min(tau, half) / 5) + 1e-9));
    return IntStream.rangeClosed(1, (int) (Math.min(2 * tau, half) / step + 1e-9))
        .mapToDouble(k -> k * step)
        .toArray();
  }

  /** For two species, or one with itself, of a community whose plots are this object's windows. */
  public Sensitivity of(Community community, int species, int other) {
    return of(PairCounts.of(community, species, other));
  }

  public Sensitivity of(PairCounts counts) {
    Sensitivity best = at(0, counts);
    for (int k = 1; k < excess.length; k++) {
      Sensitivity next = at(k, counts);
      best = next.signal > best.signal ? next : best;
    }
    return best;
  }

  /** The test at each distance in turn. */
  public List<Sensitivity> byDistance(PairCounts counts) {
    return IntStream.range(0, excess.length).mapToObj(k -> at(k, counts)).toList();
  }

  private Sensitivity at(int k, PairCounts counts) {
    double[] n1 = counts.species();
    double[] n2 = counts.other();
    double mean = 0;
    double variance = 0;
    for (int p = 0; p < n1.length; p++) {
      Closeness close = plots.get(p).get(k);
      mean += n2 == null ? close.mean(n1[p]) : close.mean(n1[p], n2[p]);
      variance += n2 == null ? close.variance(n1[p]) : close.variance(n1[p], n2[p]);
    }
    return new Sensitivity(
        plots.get(0).get(k).r(), variance > 0 ? excess[k] * mean / Math.sqrt(variance) : 0, alpha);
  }
}
