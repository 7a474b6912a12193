package org.coppice.cli;

import java.io.PrintWriter;
import org.coppice.cluster.Sessions;
import org.coppice.command.Runner;
import org.coppice.report.Report;
import org.coppice.run.Command;
import org.coppice.run.Console;
import org.coppice.run.FinishedRun;
import org.coppice.run.Request;
import org.coppice.storage.Storage;

/** One invocation of the command line: it runs the request and prints the outcome. */
record Invocation(Arguments arguments) {
  void run(PrintWriter out, PrintWriter err) {
    Storage storage = Sessions.running().map(Storage::of).orElseGet(Storage::standard);
    Request request =
        new Request(
            arguments.command(),
            arguments.input(),
            arguments.settings(storage.forgetful()::text),
            arguments.out(),
            arguments.has("--overwrite"));
    try (Sessions sessions = new Sessions(arguments.master())) {
      Runner runner = new Runner(storage, sessions::cluster, new Console(err));
      if (arguments.has("--dry-run")) {
        runner.plan(request).forEach(line -> out.println(Console.printable(line)));
        return;
      }
      FinishedRun outcome = runner.run(request);
      if (outcome.skipped()) {
        err.println(
            "Skipped: this run is already finished, with the same inputs and settings. --overwrite runs it again.");
        outcome.folder().warnings().forEach(new Console(err)::warn);
      }
      if (request.command() == Command.REPORT) {
        out.println("The report is " + request.out() + "/" + Report.PAGE);
        return;
      }
      outcome.folder().summary().forEach(line -> out.println(Console.printable(line)));
      out.println("Results are in " + request.out());
    }
  }
}
