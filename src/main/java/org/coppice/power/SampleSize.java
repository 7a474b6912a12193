package org.coppice.power;

import java.util.Arrays;
import java.util.List;
import org.apache.commons.math3.analysis.UnivariateFunction;
import org.apache.commons.math3.analysis.solvers.BrentSolver;
import org.coppice.space.Box;
import org.coppice.space.RectangleWindow;
import org.coppice.space.Window;
import org.jspecify.annotations.Nullable;

/**
 * Sample size planning: the trees, or the area, that it takes to find an effect with a target power
 * (Rajala, Olhede and Murrell 2018, sections 4.1, 4.2 and C.4).
 */
public final class SampleSize {
  /** Totals of trees over all plots. */
  public record Needed(long species, long other) {}

  /** No answer is sought beyond so many trees, or a side so many times the present one. */
  private static final double FARTHEST = 1e12;

  private final List<Window> windows;
  private final Power power;
  private final double tau;
  private final double alpha;
  private final double[] anywhere;

  /** With the best of the distances {@code r}, or if that is null, of {@link Power#distances}. */
  public SampleSize(List<Window> windows, double tau, double alpha, double @Nullable [] r) {
    this.windows = windows;
    this.tau = tau;
    this.alpha = alpha;
    power = r == null ? new Power(windows, tau, alpha) : new Power(windows, tau, alpha, r);
    anywhere =
        r == null ? Power.distances(List.of(Window.of(new Box(0, 4 * tau, 0, 4 * tau))), tau) : r;
  }

  public Power power() {
    return power;
  }

  /**
   * The fewest trees that reach the target in the same plots and the same proportions, or null if
   * no number does.
   */
  public @Nullable Needed trees(PairCounts counts, double effect, double target) {
    double rarer = Math.min(counts.total(), counts.otherTotal());
    if (rarer == 0) {
      return null;
    }
    long low = 0;
    long high = 1;
    while (power.of(counts.times(high / rarer)).power(effect) < target) {
      if (high > FARTHEST) {
        return null;
      }
      low = high;
      high *= 2;
    }
    while (high - low > 1) {
      long middle = (low + high) / 2;
      if (power.of(counts.times(middle / rarer)).power(effect) < target) {
        low = middle;
      } else {
        high = middle;
      }
    }
    return new Needed(
        (long) Math.ceil(counts.total() * high / rarer - 1e-9),
        (long) Math.ceil(counts.otherTotal() * high / rarer - 1e-9));
  }

  /**
   * The area that reaches the target at the same densities. Several plots stay as they are, and
   * their number changes. One plot keeps its shape if that is a rectangle, and is otherwise square.
   * NaN if no area does, or if even a plot just wide enough for the shortest distance does.
   */
  public double area(PairCounts counts, double effect, double target) {
    double present = windows.stream().mapToDouble(Window::area).sum();
    if (windows.size() > 1) {
      // The signal grows as the root of the number of such sets of plots.
      double area = present * Math.pow(power.of(counts).detectable(target) / effect, 2);
      return Double.isFinite(area) ? area : Double.NaN;
    }
    Box box = windows.get(0).bounds();
    double aspect =
        windows.get(0) instanceof RectangleWindow
            ? Math.max(box.width(), box.height()) / Math.min(box.width(), box.height())
            : 1;
    UnivariateFunction shortfall =
        side -> {
          List<Window> plot = List.of(Window.of(new Box(0, aspect * side, 0, side)));
          double[] r = Arrays.stream(anywhere).filter(at -> at <= side / 2).toArray();
          return target
              - new Power(plot, tau, alpha, r)
                  .of(counts.times(aspect * side * side / present))
                  .power(effect);
        };
    double low = 2 * anywhere[0];
    if (shortfall.value(low) < 0) {
      return Double.NaN;
    }
    while (shortfall.value(4 * low) > 0) {
      low *= 4;
      if (aspect * low * low > FARTHEST * present) {
        return Double.NaN;
      }
    }
    double side = new BrentSolver(1e-12, 1e-12 * low).solve(1000, shortfall, low, 4 * low);
    return aspect * side * side;
  }
}
