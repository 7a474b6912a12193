package org.coppice.run;

import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import org.coppice.base.BadInput;
import org.coppice.base.Checkpoints;
import org.coppice.base.Progress;
import org.coppice.base.RunFailed;
import org.coppice.base.Streams;
import org.coppice.census.Census;
import org.coppice.census.Censuses;
import org.coppice.census.Input;
import org.coppice.cluster.Cluster;
import org.coppice.results.ResultFolder;
import org.coppice.results.Results;
import org.coppice.settings.Settings;
import org.coppice.storage.Storage;
import org.coppice.table.Table;
import org.jspecify.annotations.Nullable;

/** One run of a command, in the driver: it reads the input, and gathers what each group gives. */
public final class Run {
  private final Request request;
  private final Function<Request, FinishedRun> runner;
  private final Settings settings;
  private final Input input;
  private final Cluster cluster;
  private final Storage storage;
  private final Checkpoints checkpoints;
  private final Progress progress;
  private final Results results = new Results();
  private Settings resolved;
  private @Nullable String failure;

  private final Set<String> warned = new HashSet<>();

  public Run(
      Request request,
      Function<Request, FinishedRun> runner,
      Cluster cluster,
      Storage storage,
      Checkpoints checkpoints,
      Progress shown) {
    this.request = request;
    this.runner = runner;
    this.settings = request.settings();
    this.resolved = settings;
    this.input = request.input();
    this.cluster = cluster;
    this.storage = storage;
    this.checkpoints = checkpoints;
    List.of("trees", "species", "dummies", "tiles").forEach(name -> results.counts().put(name, 0L));
    this.progress =
        new Progress() {
          @Override
          public void note(String message) {
            shown.note(message);
          }

          @Override
          public void warn(String message) {
            if (warned.add(message)) {
              results.warnings().add(message);
              shown.warn(message);
            }
          }

          @Override
          public void advance(String stage, int done, int total) {
            shown.advance(stage, done, total);
          }
        };
  }

  public Input input() {
    return input;
  }

  public Cluster cluster() {
    return cluster;
  }

  public Storage storage() {
    return storage;
  }

  public Progress progress() {
    return progress;
  }

  public Results results() {
    return results;
  }

  /** The settings as they were given. */
  public Settings settings() {
    return settings;
  }

  /** The settings with what was chosen for the user filled in. */
  public Settings resolved() {
    return resolved;
  }

  public Streams streams() {
    return Streams.of(settings.whole("seed"));
  }

  /** Reads and prepares the census, and analyses it: once for each value of {@code by}. */
  public Census eachForest(Analysis analysis) {
    return eachForest(settings, analysis);
  }

  /** The same, with the census prepared by other settings than the run's. */
  public Census eachForest(Settings reading, Analysis analysis) {
    Census prepared =
        stage("read", () -> new Censuses(reading).read(input, storage, cluster, progress));
    results.tables().putAll(prepared.tables());
    eachGroup(settings.optional("by"), prepared.forests(), analysis::apply);
    count(
        "species",
        prepared.forests().values().stream()
            .flatMap(forest -> forest.community().species().stream())
            .distinct()
            .count());
    return prepared;
  }

  /** Does work that has no census, and so no groups. */
  public void once(Consumer<GroupRun> work) {
    eachGroup(null, Map.of("", ""), (unused, run) -> work.accept(run));
  }

  /**
   * Works on each group in turn, in the driver.
   *
   * @param column the {@code by} column, which may be an earlier run's; null for one unnamed group
   * @param groups what the work needs, by the column's value
   */
  public <T> void eachGroup(
      @Nullable String column, Map<String, T> groups, BiConsumer<T, GroupRun> work) {
    groups.forEach(
        (value, subject) -> {
          String prefix = column == null ? "" : column + " " + value + ": ";
          GroupRun run =
              new GroupRun(
                  settings,
                  column == null ? null : value,
                  cluster::replicates,
                  checkpoints.under(value),
                  progress.prefixed(prefix));
          try {
            work.accept(subject, run);
          } catch (BadInput e) {
            throw column == null ? e : new BadInput(prefix + e.getMessage(), e);
          } catch (RunFailed e) {
            throw column == null ? e : new RunFailed(prefix + e.getMessage(), e);
          }
          gather(column, value, run.result());
        });
  }

  private void gather(@Nullable String column, String value, GroupResult found) {
    found.counts().forEach(this::count);
    found.seconds().forEach((stage, time) -> results.seconds().merge(stage, time, Double::sum));
    if (column == null) {
      found.tables().values().forEach(this::table);
      results.files().putAll(found.files());
      found.chosen().forEach((key, chosen) -> resolved = resolved.with(key, chosen));
    } else {
      results.groups().add(value);
      say(column + " = " + value);
      found.tables().values().forEach(table -> table(table.keyed(column, value)));
      String folder = ResultFolder.groupFolder(value) + "/";
      found.files().forEach((path, content) -> results.files().put(folder + path, content));
    }
    results.summary().addAll(found.lines());
  }

  /** Does the work and adds its time to the stage's. */
  public <T> T stage(String name, Supplier<T> work) {
    return timed(results.seconds(), name, work);
  }

  static <T> T timed(Map<String, Double> seconds, String name, Supplier<T> work) {
    long start = System.nanoTime();
    T result = work.get();
    seconds.merge(name, (System.nanoTime() - start) / 1e9, Double::sum);
    return result;
  }

  /** Adds rows to the result table of the same name. */
  public void table(Table table) {
    results.tables().merge(table.name(), table, Table::followedBy);
  }

  /** Carries out another run, into a folder inside this one's. */
  public FinishedRun inner(String folder, Command command, Input itsInput, Settings itsSettings) {
    return runner.apply(
        new Request(
            command, itsInput, itsSettings, request.out() + "/" + folder, request.overwrite()));
  }

  /** Lets the run write what it has, but without _SUCCESS, and then end with this error. */
  public void failAfterWriting(String message) {
    failure = message;
  }

  public @Nullable String failure() {
    return failure;
  }

  /** Adds a line to the printed summary. */
  public void say(String line) {
    results.summary().add(line);
  }

  /** Adds to one of the counts in run.json. */
  public void count(String name, long more) {
    results.counts().merge(name, more, Long::sum);
  }
}
