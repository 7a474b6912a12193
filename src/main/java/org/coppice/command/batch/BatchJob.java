package org.coppice.command.batch;

import java.util.ArrayList;
import java.util.List;
import org.coppice.base.BadInput;
import org.coppice.census.Input;
import org.coppice.run.Command;
import org.coppice.run.Failure;
import org.coppice.run.FinishedRun;
import org.coppice.run.Job;
import org.coppice.run.Run;
import org.coppice.schema.BatchSchemas.BatchRuns;
import org.coppice.schema.TableBuilder;
import org.coppice.settings.Settings;
import org.coppice.table.Sheet;
import org.slf4j.LoggerFactory;

/** The batch command: many runs in one Spark application, each into its own folder. */
public final class BatchJob implements Job {
  private final Settings settings;

  public BatchJob(Settings settings) {
    this.settings = settings;
    Command.named(settings.text("batch.command"));
  }

  @Override
  public void run(Run run) {
    Sheet list = Sheet.read(run.storage(), ((Input.Stored) run.input()).path());
    List<BatchList.Entry> entries = new BatchList(list, settings, run.storage()).entries();
    TableBuilder<BatchRuns> statuses = BatchRuns.TABLE.builder();
    PairComparison pairs = new PairComparison();
    List<String> failed = new ArrayList<>();
    for (BatchList.Entry entry : entries) {
      run.progress()
          .note(
              "Run "
                  + (entries.indexOf(entry) + 1)
                  + " of "
                  + entries.size()
                  + ": "
                  + entry.folder());
      long start = System.nanoTime();
      String status = "failed";
      String message = "";
      try {
        FinishedRun outcome = carryOut(entry, run);
        pairs.add(entry.folder(), outcome.folder());
        status = outcome.skipped() ? "skipped" : "done";
      } catch (Exception | OutOfMemoryError e) {
        Failure failure = Failure.of(e);
        if (!failure.expected()) {
          LoggerFactory.getLogger(BatchJob.class).error("The run {} stopped", entry.folder(), e);
        }
        message = failure.message();
        run.progress().warn(entry.folder() + " failed: " + message);
        failed.add(entry.folder());
      }
      statuses
          .add()
          .set(BatchRuns.RUN, entry.folder())
          .set(BatchRuns.STATUS, status)
          .set(BatchRuns.NAME, entry.name())
          .set(BatchRuns.VARIANT, entry.variant())
          .set(BatchRuns.COMMAND, entry.command())
          .set(BatchRuns.INPUT, entry.input())
          .set(BatchRuns.SECONDS, Math.rint((System.nanoTime() - start) / 1e7) / 100)
          .set(BatchRuns.MESSAGE, message);
      run.say(entry.folder() + ": " + status);
    }
    run.table(statuses.build());
    run.table(pairs.table());
    run.count("runs", entries.size());
    if (!failed.isEmpty()) {
      run.failAfterWriting(
          failed.size()
              + " of "
              + entries.size()
              + " runs failed: "
              + String.join(", ", failed)
              + ". The batch table gives the causes. Mend them and run the batch again: finished runs are skipped.");
    }
  }

  private static FinishedRun carryOut(BatchList.Entry entry, Run run) {
    Command command = Command.named(entry.command());
    if (command == Command.BATCH) {
      throw new BadInput("A batch cannot hold a batch. Put its lines in this list.");
    }
    return run.inner(
        entry.folder(),
        command,
        entry.input().isEmpty() ? new Input.None() : new Input.Stored(entry.input()),
        entry.settings().get());
  }
}
