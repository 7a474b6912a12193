package org.coppice;

import java.io.OutputStreamWriter;
import java.io.PrintWriter;
import java.io.Writer;
import java.nio.charset.StandardCharsets;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.coppice.census.Input;
import org.coppice.cluster.JobGroupWatch;
import org.coppice.cluster.Sessions;
import org.coppice.cluster.SparkCluster;
import org.coppice.command.Runner;
import org.coppice.command.fit.SavedFit;
import org.coppice.results.ResultFolder;
import org.coppice.run.Command;
import org.coppice.run.Console;
import org.coppice.run.FinishedRun;
import org.coppice.run.Request;
import org.coppice.settings.Settings;
import org.coppice.storage.Storage;
import org.jspecify.annotations.Nullable;

/**
 * Runs coppice's commands on a Spark session, with DataFrames in and out.
 *
 * <pre>{@code
 * Fit fit = Coppice.on(spark).config("model.short.radius = 10").fit(trees);
 * fit.interactions().filter("q < 0.05").show();
 * fit.save("results");
 * }</pre>
 *
 * <p>It is immutable: each method that configures gives a new one. Bad input or settings throw an
 * {@link IllegalArgumentException}, and a run that cannot finish an {@link IllegalStateException}.
 * The caller owns the session, which is never stopped. To stop a run, interrupt its thread or
 * cancel its job group.
 */
public final class Coppice {
  private final SparkSession spark;
  private final Settings settings;
  private final @Nullable String out;
  private final boolean overwrite;
  private final @Nullable Writer messages;

  private Coppice(
      SparkSession spark,
      Settings settings,
      @Nullable String out,
      boolean overwrite,
      @Nullable Writer messages) {
    this.spark = spark;
    this.settings = settings;
    this.out = out;
    this.overwrite = overwrite;
    this.messages = messages;
  }

  /**
   * Starts from the default settings. The session must be a classic one, not one of Spark Connect.
   */
  public static Coppice on(SparkSession spark) {
    new SparkCluster(spark).close();
    return new Coppice(spark, Settings.defaults(), null, false, null);
  }

  /** Adds settings as HOCON or JSON, with the keys of the command line. Later settings win. */
  public Coppice config(String hocon) {
    return new Coppice(spark, settings.withText(hocon), out, overwrite, messages);
  }

  /** Adds the settings of a file. Paths in it are relative to it. */
  public Coppice configFile(String path) {
    return new Coppice(spark, settings.withFile(path, storage()::text), out, overwrite, messages);
  }

  /**
   * Writes results to this folder, as {@code --out} does: a run on files is then resumed if it was
   * killed, and skipped if it is finished. Without a folder, results last as long as the session.
   */
  public Coppice out(String folder) {
    return new Coppice(spark, settings, folder, overwrite, messages);
  }

  /** Lets a run replace an earlier one's files in the folder of {@link #out}. */
  public Coppice overwrite() {
    return new Coppice(spark, settings, out, true, messages);
  }

  /** Writes notes, progress and warnings here as a run goes on, in place of standard error. */
  public Coppice messages(Writer writer) {
    return new Coppice(spark, settings, out, overwrite, writer);
  }

  /** Fits the Gibbs model to trees with coordinates and species. */
  public Fit fit(Dataset<Row> trees) {
    return new Fit(spark, run(Command.FIT, new Input.Frame(trees)));
  }

  /** Fits the Gibbs model to a census on any Hadoop file system. */
  public Fit fit(String census) {
    return new Fit(spark, run(Command.FIT, new Input.Stored(census)));
  }

  /** Runs a command that needs no input, such as {@code simulate} or {@code power}. */
  public Result run(String command) {
    return new Result(spark, run(Command.named(command), new Input.None()));
  }

  /** Runs a command, such as {@code summary} or {@code test}, on trees. */
  public Result run(String command, Dataset<Row> trees) {
    return new Result(spark, run(Command.named(command), new Input.Frame(trees)));
  }

  /**
   * Runs a command on a file, or on an earlier run's {@link Result#folder}, as in {@code
   * run("diagnose", fit.folder())}.
   */
  public Result run(String command, String input) {
    return new Result(spark, run(Command.named(command), new Input.Stored(input)));
  }

  /** Loads a fit or a search that the command line or {@link Result#save} wrote. */
  public Fit load(String folder) {
    SavedFit.load(storage(), folder);
    return new Fit(spark, new ResultFolder(storage(), folder));
  }

  /** Opens the folder of any finished run. */
  public Result open(String folder) {
    return new Result(spark, new ResultFolder(storage(), folder));
  }

  private ResultFolder run(Command command, Input input) {
    String folder = out != null ? out : Sessions.scratchFolder();
    Console console =
        new Console(
            new PrintWriter(
                messages != null
                    ? messages
                    : new OutputStreamWriter(System.err, StandardCharsets.UTF_8)));
    Runner runner = new Runner(storage(), () -> new SparkCluster(spark), console);
    FinishedRun finished =
        JobGroupWatch.during(
            spark, () -> runner.run(new Request(command, input, settings, folder, overwrite)));
    if (finished.skipped()) {
      finished.folder().warnings().forEach(console::warn);
    }
    return finished.folder();
  }

  private Storage storage() {
    return Storage.of(spark);
  }
}
