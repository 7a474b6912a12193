package org.coppice.cox;

import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import org.coppice.settings.Settings;
import org.coppice.shotnoise.Clustering;
import org.coppice.shotnoise.DispersalKernel;
import org.coppice.shotnoise.ShotNoise;
import org.coppice.simulation.PointProcess;
import org.coppice.simulation.ShotNoiseProcess;
import org.coppice.simulation.Uniform;
import org.coppice.space.Box;
import org.coppice.space.Community;
import org.coppice.space.Plot;
import org.coppice.space.Window;

/** The three species of section 3.4 of Jalilian et al. (2015), and ways to draw and fit them. */
public final class Example {
  private static final double[] KAPPA = {20, 35, 30};
  private static final double[] OMEGA = {0.035, 0.03, 0.02};

  private Example() {}

  public static ShotNoise model(DispersalKernel kernel) {
    return new ShotNoise(
        IntStream.range(0, 3).mapToObj(i -> new Clustering(kernel, KAPPA[i], OMEGA[i])).toList(),
        new double[][] {{0, 0.3, -0.6}, {0.8, 0, 0.9}, {-0.9, -0.9, 0}});
  }

  /**
   * Species like the example's three in turn. In so many separate pairs, the first acts on the
   * second by 1 and −0.7 in turn.
   */
  public static ShotNoise sparse(int species, int effects) {
    ShotNoise model =
        ShotNoise.independent(
            IntStream.range(0, species)
                .mapToObj(i -> model(new DispersalKernel.Gaussian()).species().get(i % 3))
                .toList());
    for (int k = 0; k < effects; k++) {
      model.xi()[2 * k][2 * k + 1] = k % 2 == 0 ? 1 : -0.7;
    }
    return model;
  }

  /** The process on a square, with one intensity for all species. */
  public static PointProcess process(ShotNoise model, double side, double intensity) {
    int[] counts = new int[model.size()];
    Arrays.fill(counts, (int) Math.round(intensity * side * side));
    List<String> names = IntStream.range(0, model.size()).mapToObj(i -> "s" + (101 + i)).toList();
    Plot plot = new Plot("", Window.of(new Box(0, side, 0, side)), counts, List.of());
    return new ShotNoiseProcess(
        Uniform.intensities(new Community(names, List.of(), List.of(plot))), model);
  }

  /** Gaussian kernels and the default number of bins. */
  public static CoxOptions options(
      int species, double range, CoxOptions.Method method, boolean symmetric, double lambda) {
    return new CoxOptions(
        new DistanceNodes(range, Settings.defaults().count("cox.bins", 1)),
        Collections.nCopies(species, List.<DispersalKernel>of(new DispersalKernel.Gaussian())),
        method,
        symmetric,
        lambda);
  }
}
