package org.coppice.run;

import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import org.coppice.base.BadInput;
import org.coppice.base.Checkpoints;
import org.coppice.base.Progress;
import org.coppice.base.Replicates;
import org.coppice.base.RunFailed;
import org.coppice.base.Streams;
import org.coppice.census.Census;
import org.coppice.census.Censuses;
import org.coppice.census.Input;
import org.coppice.cluster.Cluster;
import org.coppice.results.ResultFolder;
import org.coppice.results.Results;
import org.coppice.settings.Settings;
import org.coppice.space.tile.Forest;
import org.coppice.storage.Storage;
import org.coppice.table.Table;
import org.jspecify.annotations.Nullable;

/** One run of a command: what its job can reach, and where the job puts what it finds. */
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

  /** The value of the {@code by} column that is being analysed. */
  private @Nullable String group;

  private String groupColumn = "";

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
            shown.note(inGroup(message));
          }

          @Override
          public void warn(String message) {
            if (!results.warnings().contains(inGroup(message))) {
              results.warnings().add(inGroup(message));
              shown.warn(inGroup(message));
            }
          }

          @Override
          public void advance(String stage, int done, int total) {
            shown.advance(stage, done, total);
          }
        };
  }

  private String inGroup(String message) {
    return group == null ? message : groupColumn + " " + group + ": " + message;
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

  public Checkpoints checkpoints() {
    return checkpoints;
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

  /** Streams that are independent between the values of {@code by}. */
  public Streams streamsOfGroup() {
    return group == null ? streams() : streams().with(group);
  }

  public Replicates replicates() {
    return cluster.replicates(checkpoints, progress);
  }

  /** Reads and prepares the census, and analyses it: once for each value of {@code by}. */
  public Census eachForest(Consumer<Forest> analysis) {
    return eachForest(settings, analysis);
  }

  /** The same, with the census prepared by other settings than the run's. */
  public Census eachForest(Settings reading, Consumer<Forest> analysis) {
    Census prepared =
        stage("read", () -> new Censuses(reading).read(input, storage, cluster, progress));
    results.tables().putAll(prepared.tables());
    Set<String> species = new HashSet<>();
    prepared
        .forests()
        .forEach(
            (value, forest) ->
                inGroup(
                    value,
                    () -> {
                      species.addAll(forest.community().species());
                      count("trees", forest.community().trees());
                      count("tiles", forest.tileCount());
                      analysis.accept(forest);
                    }));
    count("species", species.size());
    return prepared;
  }

  /** Runs one analysis, whose results get this value of {@code by} if that is set. */
  public void inGroup(String value, Runnable analysis) {
    inGroup(settings.optional("by"), value, analysis);
  }

  /** The same under another column, such as that of an earlier run. */
  public void inGroup(@Nullable String column, String value, Runnable analysis) {
    if (column != null) {
      group = value;
      groupColumn = column;
      if (!results.groups().contains(value)) {
        results.groups().add(value);
      }
      say(column + " = " + value);
    }
    try {
      analysis.run();
    } catch (BadInput e) {
      throw group == null ? e : new BadInput(inGroup(String.valueOf(e.getMessage())), e);
    } catch (RunFailed e) {
      throw group == null ? e : new RunFailed(inGroup(String.valueOf(e.getMessage())), e);
    } finally {
      group = null;
    }
  }

  /** Does the work and adds its time to the stage's. */
  public <T> T stage(String name, Supplier<T> work) {
    long start = System.nanoTime();
    T result = work.get();
    results.seconds().merge(name, (System.nanoTime() - start) / 1e9, Double::sum);
    return result;
  }

  /** Adds rows to the result table of this name. */
  public void table(String name, Table table) {
    results
        .tables()
        .merge(name, group == null ? table : table.keyed(groupColumn, group), Table::followedBy);
  }

  /** Adds a file that is not a table. With {@code by}, it goes in a folder for the value. */
  public void file(String path, Storage.Content content) {
    results
        .files()
        .put(group == null ? path : ResultFolder.groupFolder(group) + "/" + path, content);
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

  /**
   * Records the value that was chosen for a setting. With {@code by} it may differ, and stays
   * unset.
   */
  public void chose(String key, Object value) {
    if (group == null) {
      resolved = resolved.with(key, value);
    }
  }
}
