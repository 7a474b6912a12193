package org.coppice.bench;

import java.util.List;
import org.apache.commons.math3.stat.StatUtils;
import org.coppice.base.Interval;
import org.coppice.base.Numbers;
import org.coppice.base.Replicates;
import org.coppice.base.Spelling;
import org.coppice.base.Streams;
import org.coppice.cox.CoxBootstrap;
import org.coppice.cox.CoxEstimate;
import org.coppice.cox.CoxFit;
import org.coppice.cox.CoxFitter;
import org.coppice.cox.CoxOptions;
import org.coppice.cox.Example;
import org.coppice.shotnoise.DispersalKernel;
import org.coppice.shotnoise.ShotNoise;
import org.coppice.simulation.PointProcess;

/** The studies of the Cox model in docs/validation.md. They need no data. */
final class CoxStudyBenchmark implements Benchmark {
  private static final double RANGE = 0.15;
  private static final double INTENSITY = 100;
  private static final int BOOTSTRAP = 39;
  private static final int SPECIES = 30;
  private static final int COMMUNITIES = 20;
  private static final double[] TRUTH = {
    20, 35, 30, 0.035, 0.03, 0.02, 0.3, -0.6, 0.8, 0.9, -0.9, -0.9
  };

  @Override
  public void run(Bench bench) {
    example(bench, 2, 100, BOOTSTRAP);
    example(bench, 4, 100, BOOTSTRAP);
    example(bench, 16, 50, 0);
    lasso(bench, 0);
    lasso(bench, 10);
  }

  /** The example of section 3.4 on a square. */
  private static void example(Bench bench, int side, int patterns, int bootstrap) {
    PointProcess process =
        Example.process(Example.model(new DispersalKernel.Gaussian()), side, INTENSITY);
    CoxFitter fitter =
        new CoxFitter(
            process.community(), Example.options(3, RANGE, CoxOptions.Method.JOINT, false, 0));
    double[][] errors = new double[TRUTH.length + 1][patterns];
    int[] covered = new int[TRUTH.length];
    List<CoxEstimate> estimates = List.of();
    for (int n = 0; n < patterns; n++) {
      Streams streams = Streams.of(side).with(n);
      CoxFit fit = fitter.fit(process.forest(streams));
      CoxBootstrap refits =
          CoxBootstrap.of(fitter, fit, bootstrap, streams.with("bootstrap"), Replicates.IN_TURN);
      estimates = fit.estimates();
      for (int k = 0; k < TRUTH.length; k++) {
        errors[k][n] = estimates.get(k).value() - TRUTH[k];
        Interval interval = refits.interval(k, 0.95);
        covered[k] += interval.lower() <= TRUTH[k] && TRUTH[k] <= interval.upper() ? 1 : 0;
      }
      errors[TRUTH.length][n] = errors[6][n] + errors[8][n];
    }
    for (int k = 0; k < errors.length; k++) {
      String name =
          k == TRUTH.length
              ? "xi 1 2 + xi 2 1"
              : Spelling.of(estimates.get(k).parameter())
                  + " "
                  + (estimates.get(k).species() + 1)
                  + (k < 6 ? "" : " " + (estimates.get(k).other() + 1));
      bench.report(
          "side " + side + ", " + patterns + " patterns, " + name,
          "bias "
              + Numbers.significant(StatUtils.mean(errors[k]), 2)
              + ", sd "
              + Numbers.significant(Math.sqrt(StatUtils.variance(errors[k])), 2)
              + (bootstrap > 0 && k < TRUTH.length ? ", covered " + covered[k] : ""));
    }
  }

  /** Communities in which so many separate pairs have one effect each. */
  private static void lasso(Bench bench, int planted) {
    ShotNoise truth = Example.sparse(SPECIES, planted);
    PointProcess process = Example.process(truth, 4, INTENSITY);
    CoxFitter fitter =
        new CoxFitter(
            process.community(),
            Example.options(SPECIES, RANGE, CoxOptions.Method.JOINT, false, Double.NaN));
    int found = 0;
    int directed = 0;
    int wrong = 0;
    for (int n = 0; n < COMMUNITIES; n++) {
      double[][] xi =
          fitter.fit(process.forest(Streams.of(planted).with("lasso").with(n))).model().xi();
      for (int j = 0; j < SPECIES; j++) {
        for (int i = 0; i < j; i++) {
          found += truth.xi()[i][j] * (xi[i][j] + xi[j][i]) > 0 ? 1 : 0;
          directed += truth.xi()[i][j] * xi[i][j] > 0 && xi[j][i] == 0 ? 1 : 0;
          wrong += truth.xi()[i][j] == 0 && (xi[i][j] != 0 || xi[j][i] != 0) ? 1 : 0;
        }
      }
    }
    bench.report(
        "lasso, " + COMMUNITIES + " communities with " + planted + " effects each",
        found + " found, " + directed + " in the right direction alone, " + wrong + " false pairs");
  }
}
