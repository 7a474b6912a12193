package org.coppice.power;

import java.util.Arrays;
import java.util.List;
import org.coppice.space.Community;
import org.coppice.space.Window;
import org.jspecify.annotations.Nullable;

/**
 * The sample sizes of a power analysis: the trees of a pair of species in each plot. They need not
 * be whole.
 *
 * @param other null for a species with itself
 */
public record PairCounts(double[] species, double @Nullable [] other) {
  /** Two species in one plot. */
  public static PairCounts of(double species, double other) {
    return new PairCounts(new double[] {species}, new double[] {other});
  }

  public static PairCounts of(Community community, int species, int other) {
    return new PairCounts(
        inPlots(community, species), species == other ? null : inPlots(community, other));
  }

  private static double[] inPlots(Community community, int species) {
    return community.plots().stream().mapToDouble(plot -> plot.counts()[species]).toArray();
  }

  /** Two species, each spread evenly over the windows. */
  public static PairCounts spread(List<Window> windows, double species, double other) {
    double area = windows.stream().mapToDouble(Window::area).sum();
    double[] shares = windows.stream().mapToDouble(window -> window.area() / area).toArray();
    return new PairCounts(scaled(shares, species), scaled(shares, other));
  }

  public double total() {
    return Arrays.stream(species).sum();
  }

  public double otherTotal() {
    return other == null ? total() : Arrays.stream(other).sum();
  }

  public PairCounts times(double factor) {
    return new PairCounts(scaled(species, factor), other == null ? null : scaled(other, factor));
  }

  private static double[] scaled(double[] counts, double factor) {
    return Arrays.stream(counts).map(n -> n * factor).toArray();
  }
}
