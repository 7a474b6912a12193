package org.coppice.run;

import java.util.concurrent.locks.Lock;
import org.coppice.census.Input;
import org.coppice.settings.Settings;
import org.jspecify.annotations.Nullable;

/**
 * A command with all that it needs, from the command line, the API or a batch.
 *
 * @param out the folder for the results
 * @param overwrite whether an earlier run's files there may be replaced
 * @param turn null, unless other runs go on beside this one. Then its small analyses are tasks, and
 *     it holds this lock for one that needs the whole cluster
 */
public record Request(
    Command command,
    Input input,
    Settings settings,
    String out,
    boolean overwrite,
    @Nullable Lock turn) {
  /** A run that has the cluster to itself. */
  public Request(Command command, Input input, Settings settings, String out, boolean overwrite) {
    this(command, input, settings, out, overwrite, null);
  }
}
