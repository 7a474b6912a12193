package org.coppice.inference;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.coppice.base.BadInput;
import org.coppice.base.Progress;
import org.coppice.base.Replicates;
import org.coppice.base.RunFailed;
import org.coppice.base.Streams;
import org.coppice.gibbs.FittedModel;
import org.coppice.gibbs.Model;
import org.coppice.gibbs.design.DrawnDummies;
import org.coppice.gibbs.design.Dummies;
import org.coppice.gibbs.design.Estimator;
import org.coppice.gibbs.design.Regression;
import org.coppice.inference.variance.Intervals;
import org.coppice.inference.variance.Refit;
import org.coppice.regression.Newton;
import org.coppice.simulation.PointProcess;
import org.coppice.simulation.Sample;
import org.coppice.simulation.Trace;
import org.coppice.simulation.gibbs.GibbsProcess;
import org.coppice.simulation.gibbs.Sampling;

/**
 * The parametric bootstrap: forests are simulated from the selected model, and that model is fitted
 * to each with new dummies.
 */
final class GibbsBootstrap {
  /** A coefficient needs a finite estimate in this share of the forests. */
  private static final double ENOUGH = 0.9;

  private record Replicate(double[] estimates, boolean stationary, String failure)
      implements Serializable {}

  private GibbsBootstrap() {}

  static Intervals of(
      Inference inference,
      Regression regression,
      Refit refit,
      Streams streams,
      Replicates replicates,
      Progress progress) {
    Model model = regression.model();
    Dummies dummies = regression.dummies();
    int passes = inference.estimator().penalty().schedule().passes();
    List<Replicate> all = new ArrayList<>();
    replicates.forEach(
        "bootstrap",
        inference.bootstrap(),
        regression.forest().whole(),
        census -> {
          PointProcess process =
              GibbsProcess.of(
                      new FittedModel(census.community(), model, refit.theta()),
                      Sampling.by(Sampling.Method.BIRTH_DEATH))
                  .given(census, Set.of());
          return k -> {
            try {
              Sample sample = process.sample(streams.with("bootstrap").with(k));
              try (Regression own =
                  Regression.of(
                      sample.forest(census.community()),
                      model,
                      dummies instanceof DrawnDummies drawn ? drawn.redrawn(-2 - k) : dummies)) {
                return new Replicate(
                    Newton.fit(own.design(), j -> refit.free()[j], passes).finite(),
                    sample.traces().stream().allMatch(Trace::stationary),
                    "");
              }
            } catch (RunFailed | BadInput failure) {
              return new Replicate(
                  Intervals.none(refit.theta().length).errors(),
                  true,
                  String.valueOf(failure.getMessage()));
            }
          };
        },
        all::add);
    List<String> failures =
        all.stream().map(Replicate::failure).filter(failure -> !failure.isEmpty()).toList();
    if (!failures.isEmpty()) {
      progress.warn(
          failures.size()
              + " of "
              + all.size()
              + " bootstrap forests failed and are left out. The first: "
              + failures.get(0));
    }
    long drifting = all.stream().filter(replicate -> !replicate.stationary()).count();
    if (drifting > 0) {
      progress.warn(
          drifting
              + " of "
              + all.size()
              + " bootstrap chains were not stationary, so the bootstrap intervals may be off.");
    }
    double[][] samples =
        IntStream.range(0, refit.theta().length)
            .mapToObj(
                j ->
                    all.stream()
                        .mapToDouble(replicate -> replicate.estimates()[j])
                        .filter(value -> !Double.isNaN(value + refit.estimates()[j]))
                        .toArray())
            .map(sample -> sample.length >= ENOUGH * all.size() ? sample : new double[0])
            .toArray(double[][]::new);
    int[] lost =
        IntStream.range(0, samples.length)
            .filter(j -> samples[j].length == 0 && !Double.isNaN(refit.estimates()[j]))
            .toArray();
    if (lost.length > 0) {
      progress.warn(
          "No bootstrap interval for "
              + Estimator.names(regression.layout(), lost)
              + ": more than a tenth of the forests gave no finite estimate. The rest stands.");
    }
    return Intervals.percentile(samples, inference.errors().level());
  }
}
