package org.coppice.command.batch;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.locks.Lock;
import org.coppice.base.BadInput;
import org.coppice.base.Interruption;
import org.coppice.census.Input;
import org.coppice.results.ResultFolder;
import org.coppice.run.Command;
import org.coppice.run.Failure;
import org.coppice.run.FinishedRun;
import org.coppice.run.Job;
import org.coppice.run.Run;
import org.coppice.schema.BatchSchemas.BatchRuns;
import org.coppice.schema.TableBuilder;
import org.coppice.settings.Settings;
import org.coppice.table.Sheet;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/** The batch command: many runs in one Spark application, each into its own folder. */
public final class BatchJob implements Job {
  /** How one run ended. It has no folder if it failed. */
  private record Outcome(
      BatchList.Entry entry,
      String status,
      @Nullable ResultFolder folder,
      String message,
      double seconds) {}

  private final Settings settings;

  public BatchJob(Settings settings) {
    this.settings = settings;
    Command.named(settings.text("batch.command"));
  }

  @Override
  public void run(Run run) {
    Sheet list = Sheet.read(run.storage(), ((Input.Stored) run.input()).path());
    List<BatchList.Entry> entries =
        new BatchList(list, settings, run.storage(), run.out()).entries();
    TableBuilder<BatchRuns> statuses = BatchRuns.TABLE.builder();
    PairComparison pairs = new PairComparison();
    List<String> failed = new ArrayList<>();
    for (Outcome outcome :
        new BatchScheduler(run, entries)
            .<Outcome>run((number, turn) -> attempt(entries, number, turn, run))) {
      BatchList.Entry entry = outcome.entry();
      if (outcome.folder() != null) {
        pairs.add(entry.folder(), outcome.folder());
      } else {
        run.progress().warn(entry.folder() + " failed: " + outcome.message());
        failed.add(entry.folder());
      }
      statuses
          .add()
          .set(BatchRuns.RUN, entry.folder())
          .set(BatchRuns.STATUS, outcome.status())
          .set(BatchRuns.NAME, entry.name())
          .set(BatchRuns.VARIANT, entry.variant())
          .set(BatchRuns.COMMAND, entry.command())
          .set(BatchRuns.INPUT, entry.input())
          .set(BatchRuns.SECONDS, outcome.seconds())
          .set(BatchRuns.MESSAGE, outcome.message());
      run.say(entry.folder() + ": " + outcome.status());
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

  private Outcome attempt(List<BatchList.Entry> entries, int number, @Nullable Lock turn, Run run) {
    BatchList.Entry entry = entries.get(number);
    run.progress().note("Run " + (number + 1) + " of " + entries.size() + ": " + entry.folder());
    long start = System.nanoTime();
    Settings own = settings;
    try {
      own = entry.settings().get();
      FinishedRun finished = carryOut(entry, own, turn, run);
      return new Outcome(
          entry,
          finished.skipped() ? "skipped" : "done",
          finished.folder(),
          "",
          secondsSince(start));
    } catch (Exception | OutOfMemoryError e) {
      if (Interruption.caused(e)) {
        throw new IllegalStateException(e);
      }
      Failure failure = Failure.of(e);
      if (!failure.expected()) {
        LoggerFactory.getLogger(BatchJob.class).error("The run {} stopped", entry.folder(), e);
      }
      run.progress().note(entry.folder() + " failed.");
      return new Outcome(
          entry, "failed", null, own.conceal(failure.message()), secondsSince(start));
    }
  }

  private static double secondsSince(long start) {
    return Math.rint((System.nanoTime() - start) / 1e7) / 100;
  }

  private static FinishedRun carryOut(
      BatchList.Entry entry, Settings own, @Nullable Lock turn, Run run) {
    Command command = Command.named(entry.command());
    if (command == Command.BATCH) {
      throw new BadInput("A batch cannot hold a batch. Put its lines in this list.");
    }
    return run.inner(
        entry.folder(),
        command,
        entry.input().isEmpty() ? new Input.None() : new Input.Stored(entry.input()),
        own,
        turn);
  }
}
