package org.coppice.job;

import org.coppice.io.Censuses;
import org.coppice.settings.Settings;

/** The factory that gives each command its job. A new command is registered here. */
public final class JobFactory {
  private JobFactory() {}

  /** The job, with its settings checked. A switch, so that --help loads none of the jobs. */
  public static Job of(Command command, Settings settings) {
    if (command.takes() == Command.Takes.CENSUS
        || command.takes() == Command.Takes.CENSUS_OR_NOTHING) {
      // The constructor checks the settings for reading the census.
      new Censuses(settings);
    }
    return switch (command) {
      case PREPARE -> new PrepareJob();
      case SUMMARY -> new SummaryJob(settings);
      case DIAGNOSE -> new DiagnoseJob(settings);
      case POWER -> new PowerJob(settings);
      case TEST -> new TestJob(settings);
      case COX -> new CoxJob(settings);
      case SIMULATE -> new SimulateJob(settings);
      case STUDY -> new StudyJob(settings);
      case FIT -> new FitJob(settings);
      case SEARCH -> new SearchJob(settings);
      case REPORT -> throw new IllegalStateException("Runner makes reports without a job.");
      case BATCH -> new BatchJob(settings);
    };
  }
}
