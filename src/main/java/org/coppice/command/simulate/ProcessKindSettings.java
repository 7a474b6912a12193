package org.coppice.command.simulate;

import java.util.List;
import java.util.stream.IntStream;
import org.coppice.base.Task;
import org.coppice.gibbs.Term;
import org.coppice.run.Run;
import org.coppice.settings.Settings;
import org.coppice.shotnoise.Clustering;
import org.coppice.shotnoise.DispersalKernel;
import org.coppice.shotnoise.ShotNoise;
import org.coppice.simulation.Intensities;
import org.coppice.simulation.LogGaussianProcess;
import org.coppice.simulation.PointProcess;
import org.coppice.simulation.PoissonProcess;
import org.coppice.simulation.ShotNoiseProcess;
import org.coppice.simulation.ThomasProcess;
import org.coppice.simulation.sequential.Associations;
import org.coppice.simulation.sequential.SequentialProcess;

/** The settings of the processes other than Gibbs. Each gives its process on any trends. */
final class ProcessKindSettings {
  private final Settings settings;
  private final SpeciesValues species;
  private final int count;

  ProcessKindSettings(Settings settings, SpeciesValues species) {
    this.settings = settings;
    this.species = species;
    count = species.names().size();
  }

  Task<Intensities, PointProcess> process(ProcessGroupSettings.Kind kind, Run run) {
    boolean fixed = settings.is("simulate.method", "fixed_count");
    return switch (kind) {
      case POISSON -> trends -> new PoissonProcess(trends, fixed);
      case THOMAS -> thomas();
      case LGCP -> logGaussian(fixed);
      case SHOT_NOISE -> shotNoise(run);
      case SEQUENTIAL -> sequential(run);
      case GIBBS -> throw new IllegalArgumentException("A Gibbs process has settings of its own.");
    };
  }

  private Task<Intensities, PointProcess> thomas() {
    double[] sizes = species.positive("simulate.thomas.size");
    double[] sigmas = species.positive("simulate.thomas.sigma");
    return trends -> new ThomasProcess(trends, sizes, sigmas);
  }

  private Task<Intensities, PointProcess> logGaussian(boolean fixed) {
    LogGaussianProcess.Fields law =
        new LogGaussianProcess.Fields(
            settings.choice("simulate.lgcp.covariance", LogGaussianProcess.Covariance.class),
            settings.positive("simulate.lgcp.variance"),
            settings.positive("simulate.lgcp.scale"),
            settings.number("simulate.lgcp.smoothness", 0.25, 30),
            settings.number("simulate.lgcp.correlation", 0, 1));
    return trends -> new LogGaussianProcess(trends, law, fixed);
  }

  private Task<Intensities, PointProcess> shotNoise(Run run) {
    DispersalKernel kernel =
        settings
            .choice("simulate.shot_noise.kernel", DispersalKernel.Family.class)
            .kernel(settings.number("simulate.shot_noise.shape"));
    double[] kappas = species.positive("simulate.shot_noise.kappa");
    double[] omegas = species.positive("simulate.shot_noise.omega");
    double[][] xi = new double[count][count];
    species.fill(
        xi,
        "simulate.shot_noise.xi",
        value -> value >= -1,
        "Give a number of at least -1.",
        run.storage());
    if (IntStream.range(0, count).anyMatch(a -> xi[a][a] != 0)) {
      throw settings.bad(
          "simulate.shot_noise.xi",
          "A species has no effect on itself but its clusters. Give effects between different species only.");
    }
    ShotNoise model =
        new ShotNoise(
            IntStream.range(0, count)
                .mapToObj(a -> new Clustering(kernel, kappas[a], omegas[a]))
                .toList(),
            xi);
    return trends -> new ShotNoiseProcess(trends, model);
  }

  private Task<Intensities, PointProcess> sequential(Run run) {
    String cure = "Give a number above -1 and below 1.";
    for (String key : List.of("simulate.sequential.within", "simulate.sequential.between")) {
      if (Math.abs(settings.number(key)) >= 1) {
        throw settings.bad(key, cure);
      }
    }
    double within = settings.number("simulate.sequential.within");
    double between = settings.number("simulate.sequential.between");
    double[][] eta =
        IntStream.range(0, count)
            .mapToObj(
                a ->
                    IntStream.range(0, count).mapToDouble(b -> a == b ? within : between).toArray())
            .toArray(double[][]::new);
    species.fill(eta, "simulate.sequential.eta", value -> Math.abs(value) < 1, cure, run.storage());
    String saturation = "simulate.sequential.saturation";
    Associations rules =
        new Associations(
            eta,
            species.positive("simulate.sequential.radius"),
            settings.is(saturation, "infinite")
                ? IntStream.range(0, count).map(a -> Term.INFINITE).toArray()
                : species.whole(saturation, 1));
    int candidates = settings.count("simulate.sequential.candidates", 1);
    return trends -> new SequentialProcess(trends, rules, candidates);
  }
}
