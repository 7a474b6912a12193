package org.coppice.simulation;

import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.distribution.PoissonSampler;
import org.coppice.base.BadInput;
import org.coppice.base.Numbers;
import org.coppice.space.Box;
import org.coppice.space.Points;

/** Poisson counts and points, with a guard against patterns that no task could hold. */
public final class PoissonDraws {
  private static final double MOST = 50_000_000;

  private PoissonDraws() {}

  public static int count(double mean, UniformRandomProvider random) {
    rounded(mean);
    return mean > 0 ? PoissonSampler.of(random, mean).sample() : 0;
  }

  /** The nearest whole number of points. */
  public static int rounded(double mean) {
    if (!(mean <= MOST)) {
      throw new BadInput(
          "The process asks for about "
              + Numbers.brief(mean)
              + " points at once, and the limit is "
              + Numbers.brief(MOST)
              + ". Check its intensities and scales against the units of the window.");
    }
    return (int) Math.round(mean);
  }

  /** A homogeneous Poisson process in a box. */
  static Points poisson(Box box, double intensity, UniformRandomProvider random) {
    int count = count(intensity * box.area(), random);
    Points.Builder points = new Points.Builder(count);
    for (int i = 0; i < count; i++) {
      points.add(
          box.xmin() + box.width() * random.nextDouble(),
          box.ymin() + box.height() * random.nextDouble(),
          0,
          1);
    }
    return points.build();
  }
}
