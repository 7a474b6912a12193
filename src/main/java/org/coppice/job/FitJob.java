package org.coppice.job;

import org.coppice.gibbs.Estimator;
import org.coppice.gibbs.GibbsFit;
import org.coppice.gibbs.Regression;
import org.coppice.settings.Settings;
import org.coppice.space.Forest;

/** The fit command. */
final class FitJob implements Job {
  private final FitSettings settings;

  FitJob(Settings settings) {
    this.settings = new FitSettings(settings);
  }

  @Override
  public void run(Run run) {
    Estimator estimator = settings.load(run);
    run.eachForest(forest -> fit(estimator, forest, run));
  }

  private static void fit(Estimator estimator, Forest forest, Run run) {
    ModelSettings.record(estimator.model(), forest.community(), run);
    try (Regression regression =
        run.stage("design", () -> estimator.regression(forest, run.streams(), run.progress()))) {
      GibbsFit fit =
          run.stage("path", () -> estimator.fit(regression, run.checkpoints(), run.progress()));
      run.count("dummies", regression.design().dummies());
      run.table("coefficients", FitTables.coefficients(fit));
      run.table("interactions", FitTables.interactions(fit));
      run.table("path", FitTables.path(fit));
      FitSummary.of(fit).forEach(run::say);
      SavedFit.write(run, forest, fit.fitted());
    }
  }
}
