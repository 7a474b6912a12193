package org.coppice.command;

import java.util.List;
import org.coppice.base.BadInput;
import org.coppice.base.Checkpoints;
import org.coppice.base.Progress;
import org.coppice.census.Input;
import org.coppice.cluster.Cluster;
import org.coppice.cluster.LocalCluster;
import org.coppice.run.Command;
import org.coppice.run.Job;
import org.coppice.run.PackedResult;
import org.coppice.run.Request;
import org.coppice.run.Run;
import org.coppice.settings.Settings;
import org.coppice.storage.Storage;

/**
 * A whole run in the calling thread, from rows to packed tables, with no Spark and no folder. Use
 * it where only a function can be sent to the data, as in a user-defined function.
 */
public final class InMemoryRun {
  private InMemoryRun() {}

  /**
   * Prepares the rows as a census, and analyses it. Several threads may call it at once.
   *
   * @param command one that takes a census, such as {@code fit}
   * @param settings HOCON. A file that it names must be readable from this JVM
   * @param rows a cell of text for each column of the header, empty where it is missing
   * @return the tables and files of the command's folder, except run.json and the report
   */
  public static PackedResult of(
      String command, String settings, List<String> header, List<String[]> rows) {
    Request request =
        new Request(
            Command.named(command),
            new Input.Rows(header, rows),
            Settings.defaults().withText(settings),
            "",
            false);
    request.command().check(request.input());
    Job job = JobFactory.of(request.command(), request.settings());
    try (Cluster cluster = LocalCluster.inTask(Runtime.getRuntime().availableProcessors())) {
      Run run =
          new Run(
              request,
              inner -> {
                throw new BadInput("A run without a folder cannot hold other runs.");
              },
              cluster,
              Storage.standard().forgetful(),
              Checkpoints.NONE,
              Progress.SILENT);
      job.run(run);
      return PackedResult.of(run.found());
    }
  }
}
