package org.coppice.cli;

import java.io.OutputStreamWriter;
import java.io.PrintStream;
import java.io.PrintWriter;
import java.nio.charset.StandardCharsets;
import java.util.stream.Stream;
import org.coppice.base.RunFailed;
import org.coppice.cluster.Sessions;
import org.coppice.run.Console;
import org.coppice.run.Failure;
import picocli.CommandLine;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.ParseResult;

/** The entry point of the launcher and of spark-submit. */
public final class Main {
  private static final int BAD_INPUT = 2;

  private Main() {}

  public static void main(String[] arguments) {
    // spark-submit and notebooks call this method too, and are then below it on the stack.
    boolean ownsJvm = StackWalker.getInstance().walk(Stream::count) == 1;
    int status = run(arguments, writer(System.out), writer(System.err), true, ownsJvm);
    if (status == 0) {
      return;
    }
    if (Sessions.hosted()) {
      // Exiting would end a JVM that others use, or hide the failure from the cluster.
      throw new RunFailed(
          "coppice ended with status "
              + status
              + ". Its message is in the driver's standard error.");
    }
    System.exit(status);
  }

  private static PrintWriter writer(PrintStream stream) {
    return new PrintWriter(new OutputStreamWriter(stream, StandardCharsets.UTF_8), true);
  }

  /**
   * Runs a command line, and gives its exit status: 0 done, 2 bad input or usage, 1 anything else.
   */
  public static int run(String[] arguments, PrintWriter out, PrintWriter err) {
    return run(arguments, out, err, false, false);
  }

  private static int run(
      String[] arguments, PrintWriter out, PrintWriter err, boolean ownsLog, boolean ownsJvm) {
    String log = null;
    CommandLine line =
        new CommandLine(Arguments.spec()).setOut(out).setErr(err).setExpandAtFiles(false);
    try {
      ParseResult parsed = line.parseArgs(arguments);
      if (CommandLine.printHelpIfRequested(parsed)) {
        return 0;
      }
      if (!parsed.hasSubcommand()) {
        line.usage(err);
        return BAD_INPUT;
      }
      log = ownsLog ? SparkLog.toFile() : null;
      new Invocation(new Arguments(parsed.subcommand()), ownsJvm).run(out, err);
      return 0;
    } catch (ParameterException e) {
      CommandSpec command = e.getCommandLine().getCommandSpec();
      err.println("error: " + Console.printable(String.valueOf(e.getMessage())));
      CommandLine.UnmatchedArgumentException.printSuggestions(e, err);
      err.println("See " + command.qualifiedName() + " --help.");
      return BAD_INPUT;
    } catch (Exception | OutOfMemoryError | StackOverflowError | LinkageError e) {
      Failure failure = Failure.of(e);
      err.println("error: " + Console.printable(failure.message()));
      if (!failure.expected()) {
        SparkLog.trace(e, log, err);
      }
      return failure.badInput() ? BAD_INPUT : 1;
    } finally {
      out.flush();
      err.flush();
    }
  }
}
