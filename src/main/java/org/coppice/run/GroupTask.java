package org.coppice.run;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import org.apache.commons.lang3.exception.ExceptionUtils;
import org.coppice.base.Checkpoints;
import org.coppice.base.Progress;
import org.coppice.cluster.Cluster;
import org.coppice.cluster.ForestTasks;
import org.coppice.settings.Settings;
import org.coppice.space.tile.Forest;
import org.coppice.table.Grouping;

/**
 * One group's whole analysis inside a task. A failure is a reply like any other, so Spark neither
 * tries it again nor stops the other groups.
 *
 * @param keys with {@code analyses}, one for each forest
 */
record GroupTask(Settings settings, Grouping by, List<String> keys, List<Analysis> analyses)
    implements ForestTasks.Work<GroupTask.Reply> {
  /** What comes back to the driver. */
  sealed interface Reply extends Serializable {
    String key();
  }

  record Done(String key, PackedResult result, List<String> notes) implements Reply {}

  record Failed(String key, Failure failure) implements Reply {}

  /** The task ran out of memory, so the group needs the whole cluster. */
  record TooLarge(String key) implements Reply {}

  @Override
  public Reply on(int number, Forest forest, Cluster cluster) {
    String key = keys.get(number);
    List<String> notes = new ArrayList<>();
    // Nobody watches a task, so its notes wait for the driver. Its warnings are in its result.
    Progress kept = Progress.SILENT.with(notes::add, warning -> {});
    GroupRun run =
        new GroupRun(
            settings, by.isSet() ? key : null, cluster::replicates, Checkpoints.NONE, kept);
    try {
      return new Done(key, PackedResult.of(analyses.get(number).apply(forest, run)), notes);
    } catch (RuntimeException | OutOfMemoryError e) {
      return ExceptionUtils.indexOfType(e, OutOfMemoryError.class) >= 0
          ? new TooLarge(key)
          : new Failed(key, Failure.ofGroup(e));
    }
  }
}
