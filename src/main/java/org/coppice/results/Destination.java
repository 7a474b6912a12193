package org.coppice.results;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.ArrayDeque;
import java.util.Comparator;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.UUID;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.coppice.base.BadInput;
import org.coppice.base.Checkpoints;
import org.coppice.base.Progress;
import org.coppice.base.RunFailed;
import org.coppice.base.Version;
import org.coppice.schema.BatchSchemas.BatchRuns;
import org.coppice.settings.Settings;
import org.coppice.storage.JsonFile;
import org.coppice.storage.Storage;
import org.coppice.table.Sheet;
import org.jspecify.annotations.Nullable;

/**
 * The --out folder while a run works towards it. Results are written aside and then moved in, with
 * {@code _SUCCESS} last, so an earlier result is whole until the new one is. Only files that a
 * run.json lists are ever replaced.
 */
public final class Destination implements AutoCloseable {
  /**
   * Holds all that is unfinished: checkpoints, staged results, and the list of our files while they
   * are swapped.
   */
  private static final String WORK = "_coppice";

  /** What file browsers leave in any folder. */
  private static final Set<String> LITTER = Set.of(".DS_Store", "Thumbs.db", "desktop.ini");

  private final Storage storage;
  private final String path;
  private final String work;
  private final String attempt;
  private final boolean existed;
  private final Set<String> ours = new TreeSet<>();
  private final @Nullable JsonNode finished;
  private boolean claimed;

  public Destination(Storage files, String path) {
    this.storage = files.forgetful();
    this.path = path;
    work = path + "/" + WORK;
    attempt = work + "/attempts/" + UUID.randomUUID();
    existed = storage.exists(path);
    if (existed && !storage.isFolder(path)) {
      throw new BadInput(path + " is a file. Give a folder as --out.");
    }
    JsonNode record = adopt(path + "/" + ResultFolder.RECORD);
    adopt(work + "/swap.json");
    finished = storage.exists(path + "/" + ResultFolder.SUCCESS) ? record : null;
  }

  /** Takes the files that a record lists for ours, if the record is. */
  private @Nullable JsonNode adopt(String file) {
    try {
      JsonNode record = storage.exists(file) ? JsonFile.read(storage, file, JsonNode.class) : null;
      if (record == null || !record.has("files") || !record.has("version")) {
        return null;
      }
      ours.addAll(ResultFolder.files(record));
      ours.addAll(List.of(ResultFolder.RECORD, ResultFolder.SUCCESS));
      return record;
    } catch (BadInput notOurs) {
      return null;
    }
  }

  /**
   * Whether the folder already has the order's result. Another finished run is refused, and so are
   * others' files.
   */
  public boolean holds(RunFingerprint order, Progress progress) {
    if (finished == null) {
      requireOurs(name -> false);
      return false;
    }
    Optional<String> difference = order.difference(finished);
    if (difference.isPresent()) {
      throw taken("a finished run " + difference.get());
    }
    Optional<String> reason =
        order
            .changedInput(finished)
            .map(input -> input + " has changed")
            .or(
                () ->
                    ours.stream()
                        .filter(file -> !storage.exists(path + "/" + file))
                        .findFirst()
                        .map(file -> file + " has gone"));
    if (reason.isPresent()) {
      requireOurs(name -> false);
      progress.note(reason.get() + " since the run in " + path + ", so it is run again.");
    }
    return reason.isEmpty();
  }

  /** Refuses a folder with a finished run or with others' files. */
  public void requireEmpty() {
    if (finished != null) {
      throw taken("a finished run");
    }
    requireOurs(name -> false);
  }

  /** Refuses a folder with anything but a batch and the folders of runs. */
  public void requireBatch() {
    if (finished != null && !finished.path("command").asText().equals("batch")) {
      throw taken("a finished run of " + finished.path("command").asText());
    }
    requireOurs(
        name ->
            storage.isFolder(path + "/" + name)
                && Stream.of(ResultFolder.RECORD, WORK)
                    .anyMatch(sign -> storage.exists(path + "/" + name + "/" + sign)));
  }

  private void requireOurs(Predicate<String> allowed) {
    for (String name : existed ? storage.list(path) : List.<String>of()) {
      if (!name.equals(WORK) && !allowed.test(name)) {
        requireOurs(name);
      }
    }
  }

  private void requireOurs(String entry) {
    if (ours.stream().anyMatch(file -> file.startsWith(entry + "/"))
        && storage.isFolder(path + "/" + entry)) {
      storage.list(path + "/" + entry).forEach(name -> requireOurs(entry + "/" + name));
    } else if (!ours.contains(entry)
        && !LITTER.contains(entry.substring(entry.lastIndexOf('/') + 1))) {
      throw taken(entry + ", which is no result of coppice");
    }
  }

  private BadInput taken(String what) {
    return new BadInput(
        path
            + " holds "
            + what
            + ". Give another --out, or add --overwrite, which replaces coppice's own files only.");
  }

  /**
   * Makes sure before the work starts that the results can be written, and clears what killed
   * attempts had staged.
   */
  public void claim(Storage inputs) {
    requireApart(inputs);
    requireFree(List.of(ResultFolder.RECORD, ResultFolder.SUCCESS));
    claimed = true;
    storage.delete(work + "/attempts");
    storage.write(attempt + "/probe", out -> out.write(0));
  }

  public Checkpoints checkpoints(RunFingerprint order, Progress progress) {
    return new SavedCheckpoints(order.storage(), work + "/checkpoints/" + order.key(), progress);
  }

  /**
   * Writes a run aside. More files may be added to the folder that this gives, until {@link
   * #publish}.
   */
  public ResultFolder stage(
      RunFingerprint order, Settings resolved, Results results, ResultFolder.Format format) {
    requireApart(order.storage());
    staged().write(order, resolved, results, format);
    return staged();
  }

  private ResultFolder staged() {
    return new ResultFolder(storage, attempt + "/new");
  }

  /** Records the staged run's last files, times and warnings, and moves it in. */
  public void publish(Results results, boolean success) {
    staged().amend(results);
    swap(
        file -> true,
        contents(staged()).stream()
            .filter(file -> success || !file.equals(ResultFolder.SUCCESS))
            .toList());
  }

  /** Copies a finished run, and a batch with its runs, to another folder. */
  public static void copy(ResultFolder source, String path, boolean overwrite) {
    Storage storage = source.storage().forgetful();
    try (Destination copy = new Destination(storage, path)) {
      if (!overwrite) {
        copy.requireEmpty();
      }
      copy.claim(storage);
      List<String> files = contents(source);
      files.forEach(
          file ->
              storage.write(
                  copy.staged().path() + "/" + file, storage.content(source.path() + "/" + file)));
      if (source.hasTable(BatchRuns.TABLE.name())) {
        Sheet runs = source.table(BatchRuns.TABLE.name());
        IntStream.range(0, runs.size())
            .mapToObj(row -> "/" + runs.text(row, BatchRuns.RUN.name()))
            .filter(run -> storage.exists(source.path() + run + "/" + ResultFolder.SUCCESS))
            .forEach(
                run -> copy(new ResultFolder(storage, source.path() + run), path + run, overwrite));
      }
      copy.swap(file -> true, files);
    }
  }

  /** Replaces some of a finished run's files by others, and leaves the rest where they are. */
  public static void revise(
      Storage storage,
      String path,
      Predicate<String> outdated,
      Map<String, Storage.Content> files) {
    try (Destination run = new Destination(storage, path)) {
      run.claim(storage.forgetful());
      files.forEach((file, content) -> storage.write(run.staged().path() + "/" + file, content));
      new ResultFolder(storage, path).relist(outdated, files.keySet(), run.staged());
      List<String> last = List.of(ResultFolder.RECORD, ResultFolder.SUCCESS);
      run.swap(
          outdated.or(last::contains),
          Stream.concat(files.keySet().stream(), last.stream()).toList());
    }
  }

  /** A run's files, in the order in which they appear. */
  private static List<String> contents(ResultFolder folder) {
    return Stream.concat(
            folder.files().stream(), Stream.of(ResultFolder.RECORD, ResultFolder.SUCCESS))
        .toList();
  }

  private void swap(Predicate<String> outdated, List<String> arriving) {
    requireFree(arriving);
    List<String> leaving =
        ours.stream()
            .filter(file -> outdated.test(file) && storage.exists(path + "/" + file))
            .sorted(Comparator.comparing(file -> !file.equals(ResultFolder.SUCCESS)))
            .toList();
    storage.writeAtomically(
        work + "/swap.json",
        JsonFile.content(
            Map.of(
                "format",
                JsonFile.FORMAT,
                "version",
                Version.current(),
                "files",
                Stream.concat(ours.stream(), arriving.stream()).toList())));
    Deque<Runnable> undo = new ArrayDeque<>();
    try {
      leaving.forEach(file -> move(path + "/" + file, attempt + "/old/" + file, undo));
      arriving.forEach(file -> move(staged().path() + "/" + file, path + "/" + file, undo));
    } catch (RunFailed e) {
      undo.forEach(Runnable::run);
      storage.delete(work + "/swap.json");
      throw e;
    }
    storage.delete(work);
    leaving.forEach(this::prune);
  }

  private void move(String from, String to, Deque<Runnable> undo) {
    storage.move(from, to);
    undo.push(() -> storage.move(to, from));
  }

  /** Removes the folders that a file has left empty. */
  private void prune(String file) {
    for (int slash = file.lastIndexOf('/'); slash > 0; slash = file.lastIndexOf('/', slash - 1)) {
      deleteIfEmpty(path + "/" + file.substring(0, slash));
    }
  }

  private void deleteIfEmpty(String folder) {
    if (storage.isFolder(folder) && storage.list(folder).isEmpty()) {
      storage.delete(folder);
    }
  }

  private void requireFree(List<String> files) {
    for (String file : files) {
      if (!ours.contains(file) && storage.exists(path + "/" + file)) {
        throw new BadInput(
            path
                + "/"
                + file
                + " is no result of coppice, and this run would replace it. Move it away, or give another --out.");
      }
    }
  }

  private void requireApart(Storage inputs) {
    String prefix = storage.qualify(path) + "/";
    for (String input : inputs.inputs().keySet()) {
      boolean replaced =
          input.startsWith(prefix) && ours.contains(input.substring(prefix.length()));
      if (replaced || prefix.startsWith(input + "/")) {
        throw new BadInput(
            input
                + " is an input of this run, and its results would "
                + (replaced ? "replace" : "join")
                + " it. Give another --out.");
      }
    }
  }

  /** Removes what a failed attempt staged. Its checkpoints stay. */
  @Override
  public void close() {
    if (claimed && storage.exists(attempt)) {
      storage.delete(attempt);
      deleteIfEmpty(work + "/attempts");
      deleteIfEmpty(work);
      if (!existed) {
        deleteIfEmpty(path);
      }
    }
  }
}
