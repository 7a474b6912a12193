package org.coppice.command.study;

import java.util.List;
import org.coppice.base.Numbers;
import org.coppice.command.simulate.ProcessSettings;
import org.coppice.run.GroupRun;
import org.coppice.run.Job;
import org.coppice.run.Run;
import org.coppice.settings.Settings;
import org.coppice.study.Recovery;
import org.coppice.study.Study;

/** The study command. */
public final class StudyJob implements Job {
  private final ProcessSettings process;
  private final StudyRules rules;
  private final int replicates;
  private final boolean hideCovariates;

  public StudyJob(Settings settings) {
    process = new ProcessSettings(settings);
    rules = new StudyRules(settings);
    replicates = settings.count("study.replicates", 1);
    hideCovariates = settings.flag("study.hide_covariates");
  }

  @Override
  public void run(Run run) {
    run.once(
        whole ->
            score(
                run.stage(
                    "read",
                    () -> new Study(process.load(run), rules.load(run, whole), hideCovariates)),
                whole));
  }

  private void score(Study study, GroupRun run) {
    Study.Scores scores =
        run.stage(
            "study", () -> study.run(replicates, run.streams(), run.replicates(), run.progress()));
    List<Recovery.Row> recovery = scores.recovery().rows();
    run.table(StudyTables.recovery(recovery));
    run.table(StudyTables.detection(scores.detection()));
    run.table(StudyTables.pairs(scores.detection()));
    run.say(
        Numbers.count(replicates)
            + (replicates == 1 ? " forest of " : " forests of ")
            + study.process().community().speciesCount()
            + " species, with "
            + Numbers.brief(scores.trees())
            + " trees on average.");
    StudyTables.summary(recovery, scores.detection()).forEach(run::say);
  }
}
