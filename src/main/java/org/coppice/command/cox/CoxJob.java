package org.coppice.command.cox;

import java.io.Serializable;
import org.coppice.cox.CoxBootstrap;
import org.coppice.cox.CoxEnvelopes;
import org.coppice.cox.CoxFit;
import org.coppice.cox.CoxFitter;
import org.coppice.cox.CoxOptions;
import org.coppice.run.GroupRun;
import org.coppice.run.Job;
import org.coppice.run.Run;
import org.coppice.settings.Settings;
import org.coppice.space.tile.Forest;

/** The cox command. */
public final class CoxJob implements Job, Serializable {
  private static final long serialVersionUID = 1L;

  private final CoxSettings settings;

  public CoxJob(Settings given) {
    settings = new CoxSettings(given);
  }

  @Override
  public void run(Run run) {
    run.eachForest(this::analyse);
  }

  private void analyse(Forest forest, GroupRun run) {
    CoxOptions options = settings.on(forest.community(), run);
    CoxFitter fitter = run.stage("fit", () -> new CoxFitter(forest.community(), options));
    CoxFit fit = run.stage("fit", () -> fitter.fit(forest));
    CoxBootstrap bootstrap =
        run.stage(
            "bootstrap",
            () ->
                CoxBootstrap.of(
                    fitter,
                    fit,
                    settings.bootstrap(),
                    run.streams().with("bootstrap"),
                    run.replicates()));
    CoxEnvelopes independent =
        settings.independence() == 0
            ? null
            : run.stage(
                "independence",
                () ->
                    CoxBootstrap.independence(
                        fitter,
                        fit,
                        settings.independence(),
                        run.streams().with("independence"),
                        run.replicates()));

    CoxTables tables = new CoxTables(forest.community(), options, fit, bootstrap, settings.level());
    run.table(tables.estimates());
    run.table(tables.relations());
    run.table(tables.kernels());
    run.table(tables.envelopes(bootstrap.envelopes()));
    if (independent != null) {
      run.table(tables.independenceEnvelopes(independent));
    }
    if (independent != null || bootstrap.size() > 0) {
      run.table(tables.deviations(independent));
    }
    if (options.penalised()) {
      run.table(tables.path());
    }
    SavedCox.write(run, fit.saved());
    CoxSummary summary = new CoxSummary(tables);
    summary.warn(run.progress());
    summary.say(run);
  }
}
