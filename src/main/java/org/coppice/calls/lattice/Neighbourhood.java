package org.coppice.calls.lattice;

import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import org.coppice.space.Fourier;
import org.jspecify.annotations.Nullable;

/**
 * The weight k that a test gives to a pair of trees: 1 within a disc. Under a trend, the
 * surroundings get the negative weight that makes the total 0, so that whatever is about constant
 * over both cancels.
 *
 * @param surroundings a wider disc, if there is a trend
 */
public record Neighbourhood(DiscSums disc, @Nullable DiscSums surroundings) {
  /** The chance that two points of a disc are within its radius of each other. */
  private static final double CLOSED = 1 - 3 * Math.sqrt(3) / (4 * Math.PI);

  public static Neighbourhood of(Lattice lattice, double radius, double trend) {
    return new Neighbourhood(
        new DiscSums(lattice, radius), trend > 0 ? new DiscSums(lattice, trend) : null);
  }

  /** The widest disc in which the weight is not 0. */
  public DiscSums outer() {
    return surroundings == null ? disc : surroundings;
  }

  /** Minus the weight of the surroundings. */
  double contrast() {
    return surroundings == null ? 0 : disc.area() / (surroundings.area() - disc.area());
  }

  /** The sum of k times a quantity, given the quantity's sum over a disc. */
  public double weigh(ToDoubleFunction<DiscSums> over) {
    double near = over.applyAsDouble(disc);
    return surroundings == null
        ? near
        : near - contrast() * (over.applyAsDouble(surroundings) - near);
  }

  /** The same for a quantity at each of many places. */
  public float[] weighEach(Function<DiscSums, float[]> over) {
    float[] sums = over.apply(disc);
    if (surroundings != null) {
      float[] wider = over.apply(surroundings);
      float contrast = (float) contrast();
      for (int u = 0; u < sums.length; u++) {
        sums[u] -= contrast * (wider[u] - sums[u]);
      }
    }
    return sums;
  }

  /** The integral of a power of k. */
  public double moment(int power) {
    return disc.area() + (outer().area() - disc.area()) * Math.pow(-contrast(), power);
  }

  /** At each cell u, the integral of k(u - v) field(v). */
  public float[] sum(float[] field) {
    return weighEach(each -> each.sum(field));
  }

  /** At each cell u, the sum of k(u - v) over these trees v. */
  public float[] atCells(LatticeTrees trees) {
    return weighEach(each -> each.atCells(trees));
  }

  /** The spectrum of k. */
  public double[] response(Fourier fourier) {
    return fourier.kernel((dx, dy) -> weigh(each -> each.weight((int) dx, (int) dy)));
  }

  /** The integral of k(u) k(v) k(u - v): the weight of triangles. */
  public double triangles() {
    int side = Fourier.fastSize(3 * outer().reach() + 2);
    Fourier fourier = new Fourier(side, side);
    double[] spectrum = response(fourier);
    for (int i = 0; i < spectrum.length; i += 2) {
      spectrum[i] = spectrum[i] * spectrum[i] * spectrum[i];
      spectrum[i + 1] = 0;
    }
    // A disc that is smaller than a cell has no shape on the lattice.
    return outer().reach() == 0 ? CLOSED * moment(1) * moment(1) : fourier.inverse(spectrum)[0];
  }
}
