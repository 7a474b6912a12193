package org.coppice.cli;

import java.io.PrintWriter;
import org.coppice.base.Checkpoints;
import org.coppice.cluster.Cluster;
import org.coppice.cluster.Sessions;
import org.coppice.io.Input;
import org.coppice.io.ResultFolder;
import org.coppice.io.Storage;
import org.coppice.job.Console;
import org.coppice.job.Job;
import org.coppice.job.Run;
import org.coppice.job.Runner;
import org.coppice.settings.Settings;

/** One command line, carried out. */
record Invocation(Arguments arguments) {
  void run(PrintWriter out, PrintWriter err) {
    Storage storage = Storage.standard();
    Settings settings = arguments.settings(storage::text);
    Job job = arguments.command().job(settings);
    ResultFolder folder = new ResultFolder(storage, arguments.out());
    if (arguments.input() instanceof Input.Stored input) {
      storage.declare(input.path());
    }
    try (Sessions sessions = Sessions.open(arguments.master());
        Cluster cluster = new Cluster(sessions::session)) {
      Run run =
          Runner.compute(
              job,
              new Run(
                  settings,
                  arguments.input(),
                  cluster,
                  storage,
                  Checkpoints.NONE,
                  new Console(err)));
      Runner.save(arguments.command(), run, folder);
      run.results().summary().forEach(line -> out.println(Console.printable(line)));
      out.println("Results are in " + folder.path());
    }
  }
}
