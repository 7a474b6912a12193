package org.coppice.job;

import org.coppice.base.Spelling;
import org.coppice.io.ResultFolder;

/** Takes a command from its input to its folder of results. */
public final class Runner {
  private Runner() {}

  /** Runs the job and keeps its results in memory. */
  public static Run compute(Job job, Run run) {
    return run.stage(
        "total",
        () -> {
          job.run(run);
          return run;
        });
  }

  /** Writes a computed run. */
  public static void save(Command command, Run run, ResultFolder folder) {
    folder.write(Spelling.of(command), run.resolved().toMap(), run.results());
  }
}
