package org.coppice.job;

import java.util.function.Supplier;
import org.coppice.base.Checkpoints;
import org.coppice.base.Progress;
import org.coppice.base.Spelling;
import org.coppice.cluster.Cluster;
import org.coppice.io.Destination;
import org.coppice.io.Input;
import org.coppice.io.Order;
import org.coppice.io.ResultFolder;
import org.coppice.io.Storage;
import org.coppice.settings.Settings;

/** Takes a request from its input to its folder of results. */
public final class Runner {
  /** A run that has ended well; {@code skipped} if an earlier one had already done the work. */
  public record Outcome(ResultFolder folder, boolean skipped) {}

  private final Storage files;
  private final Supplier<Cluster> clusters;
  private final Progress shown;

  /** {@code clusters} is asked only when there is work to do, once for each run. */
  public Runner(Storage files, Supplier<Cluster> clusters, Progress shown) {
    this.files = files;
    this.clusters = clusters;
    this.shown = shown;
  }

  public Outcome run(Request request) {
    long start = System.nanoTime();
    Settings settings = request.settings();
    Job job = request.command().job(settings);
    ResultFolder.Format format = settings.choice("output.format", ResultFolder.Format.class);
    Storage storage = files.fresh();
    Order order = new Order(Spelling.of(request.command()), request.input(), settings, storage);
    ResultFolder folder = new ResultFolder(files.forgetful(), request.out());
    // A DataFrame has no checksum, so its run can be neither skipped nor resumed.
    boolean known = !(request.input() instanceof Input.Frame);
    try (Destination destination = new Destination(files, request.out())) {
      if (!request.overwrite()) {
        if (!known) {
          destination.requireUnfinished();
        }
        if (destination.holds(order, shown)) {
          return new Outcome(folder, true);
        }
        destination.requireOurs(name -> false);
      }
      destination.claim(storage);
      try (Cluster cluster = clusters.get()) {
        Run run =
            new Run(
                settings,
                request.input(),
                cluster,
                storage,
                known ? destination.checkpoints(order, shown) : Checkpoints.NONE,
                shown);
        job.run(run);
        run.results().seconds().put("total", (System.nanoTime() - start) / 1e9);
        run.stage("write", () -> destination.stage(order, run.resolved(), run.results(), format));
        run.results().seconds().put("total", (System.nanoTime() - start) / 1e9);
        destination.publish(run.results(), true);
      }
    }
    return new Outcome(folder, false);
  }
}
