package org.coppice.results;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.UUID;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.coppice.base.BadInput;
import org.coppice.base.Checkpoints;
import org.coppice.base.Progress;
import org.coppice.settings.Settings;
import org.coppice.storage.FileEntry;
import org.coppice.storage.JsonFile;
import org.coppice.storage.Links;
import org.coppice.storage.Storage;
import org.jspecify.annotations.Nullable;

/**
 * The --out folder while a run works towards it. Results are written aside and then moved in by a
 * {@link Commit}, so an earlier result is kept until the new one is whole. Only plain files that a
 * run.json lists are ever replaced, and none through a link.
 */
public final class Destination implements AutoCloseable {
  private static final String CHECKPOINTS = Commit.WORK + "/checkpoints";

  /** Where the first release listed its files while it moved them. */
  private static final String OLD_JOURNAL = Commit.WORK + "/swap.json";

  /** What file browsers leave in any folder. */
  private static final Set<String> LITTER = Set.of(".DS_Store", "Thumbs.db", "desktop.ini");

  private final Storage storage;
  private final String path;
  private final String attempt = UUID.randomUUID().toString();
  private final boolean existed;

  /** The folder as it was before the work. */
  private final Listing found;

  private final Set<String> ours = new TreeSet<>();
  private final @Nullable JsonNode finished;
  private boolean staging;
  private @Nullable Commit commit;

  /** Looks at the folder, and first mends a commit that was cut short there. */
  public Destination(Storage files, String path) {
    this.storage = files.forgetful();
    this.path = path;
    Optional<FileEntry> status = storage.find(path);
    existed = status.isPresent();
    if (existed && !status.get().folder()) {
      throw new BadInput(path + " is a file. Give a folder as --out.");
    }
    Listing first = new Listing(storage, path);
    found = Commit.mend(storage, path, first) ? new Listing(storage, path) : first;
    JsonNode record = adopt(ResultFolder.RECORD);
    adopt(OLD_JOURNAL);
    finished = found.has(ResultFolder.SUCCESS) ? record : null;
  }

  /** Undoes or finishes a commit that was cut short in this folder, if there was one. */
  public static void mend(Storage storage, String path) {
    Commit.mend(storage.forgetful(), path, new Listing(storage, path));
  }

  /** Takes the files that a record lists for ours, if the record is. */
  private @Nullable JsonNode adopt(String file) {
    try {
      JsonNode record =
          found.isFile(file) ? JsonFile.read(storage, path + "/" + file, JsonNode.class) : null;
      if (record == null || !record.has("files") || !record.has("version")) {
        return null;
      }
      Stream.concat(
              Manifest.of(record).files().stream(),
              Stream.of(ResultFolder.RECORD, ResultFolder.SUCCESS))
          .filter(listed -> !found.isFolder(listed))
          .forEach(ours::add);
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
        order.changedInput(finished).map(input -> input + " has changed").or(this::damage);
    if (reason.isPresent()) {
      requireOurs(name -> false);
      progress.note(reason.get() + " since the run in " + path + ", so it is run again.");
    }
    return reason.isEmpty();
  }

  /** Whether the folder has a whole copy of the run of this record. */
  boolean holds(JsonNode record) {
    return finished != null
        && Stream.of("command", "seconds", "inputs", "requested", "files")
            .allMatch(field -> record.path(field).equals(finished.path(field)))
        && damage().isEmpty();
  }

  private Optional<String> damage() {
    Manifest manifest = Manifest.of(Objects.requireNonNull(finished));
    return manifest.files().stream()
        .flatMap(file -> manifest.damage(file, storage, path, found).stream())
        .findFirst();
  }

  /** Refuses a folder with a finished run or with others' files. */
  public void requireEmpty() {
    requireEmpty(name -> false);
  }

  /** The same, but some names may be there. */
  void requireEmpty(Predicate<String> allowed) {
    if (finished != null) {
      throw taken("a finished run");
    }
    requireOurs(allowed);
  }

  /** Refuses a folder with anything but a batch and the folders of runs. */
  public void requireBatch() {
    if (finished != null && !finished.path("command").asText().equals("batch")) {
      throw taken("a finished run of " + finished.path("command").asText());
    }
    requireOurs(
        name -> found.has(name + "/" + ResultFolder.RECORD) || found.has(name + "/" + Commit.WORK));
  }

  private void requireOurs(Predicate<String> allowed) {
    for (String name : found.names("")) {
      if (!name.equals(Commit.WORK) && !allowed.test(name)) {
        requireOurs(name);
      }
    }
  }

  /** An empty folder holds nothing of anyone's. */
  private void requireOurs(String entry) {
    if (found.isFolder(entry)
        && (found.names(entry).isEmpty()
            || ours.stream().anyMatch(file -> file.startsWith(entry + "/")))) {
      found.names(entry).forEach(name -> requireOurs(entry + "/" + name));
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
    found.requireNoLinks(ours);
    found.requireNoLinks(List.of(Commit.ATTEMPTS + "/" + attempt));
    requireApart(inputs);
    requireFree(List.of(ResultFolder.RECORD, ResultFolder.SUCCESS), found);
    staging = true;
    if (found.has(Commit.ATTEMPTS)) {
      storage.delete(path + "/" + Commit.ATTEMPTS);
    }
    storage.write(path + "/" + Commit.ATTEMPTS + "/" + attempt + "/probe", out -> out.write(0));
  }

  public Checkpoints checkpoints(RunFingerprint order, Progress progress) {
    String folder = CHECKPOINTS + "/" + order.key();
    found.requireNoLinks(List.of(folder + "/"));
    return new SavedCheckpoints(order.storage(), path + "/" + folder, progress);
  }

  /** Writes a run aside. More files may be added to it until {@link #publish}. */
  public StagedRun stage(
      RunFingerprint order, Settings resolved, Results results, ResultFolder.Format format) {
    requireApart(order.storage());
    return StagedRun.of(storage, Commit.staging(path, attempt), order, resolved, results, format);
  }

  /** Starts to write aside the run of this record. */
  StagedRun stage(JsonNode record) {
    return new StagedRun(storage, Commit.staging(path, attempt), record);
  }

  /** Records the staged run's last times and warnings, and moves it in. */
  public void publish(StagedRun staged, Settings resolved, Results results, boolean success) {
    staged.amend(results, resolved);
    commit(staged, success);
  }

  /** Replaces the folder's run by the staged one. */
  void commit(StagedRun staged, boolean success) {
    carryOut(false, file -> true, staged.seal(success));
  }

  /** Replaces some of the folder's files by the staged ones. The run stays finished throughout. */
  void revise(StagedRun staged, Predicate<String> outdated) {
    carryOut(true, outdated, staged.seal(false));
  }

  private void carryOut(boolean revision, Predicate<String> outdated, List<String> arriving) {
    Listing now = new Listing(storage, path);
    requireFree(arriving, now);
    List<String> leaving =
        ours.stream()
            .filter(file -> outdated.test(file) && now.isFile(file))
            .sorted(Comparator.comparing(file -> !file.equals(ResultFolder.SUCCESS)))
            .toList();
    commit =
        new Commit(
            storage,
            path,
            new Commit.Journal(JsonFile.FORMAT, attempt, revision, leaving, arriving));
    commit.carryOut();
    staging = false;
  }

  private void requireFree(List<String> files, Listing now) {
    for (String file : files) {
      Optional<String> obstacle =
          now.isFolder(file) || (now.has(file) && !ours.contains(file))
              ? Optional.of(file)
              : Listing.parents(file).filter(now::isFile).findFirst();
      if (obstacle.isPresent()) {
        throw new BadInput(
            path
                + "/"
                + obstacle.get()
                + " is no result of coppice, and this run would replace it. Move it away, or give another --out.");
      }
    }
  }

  /** Paths are compared with their links followed, and a folder or wildcard file by file. */
  private void requireApart(Storage inputs) {
    String prefix = Links.followed(storage.qualify(path)) + "/";
    for (String input : inputs.inputs().keySet()) {
      boolean replaced =
          !ours.isEmpty()
              && storage.files(input).stream()
                  .flatMap(Destination::places)
                  .anyMatch(
                      file ->
                          file.startsWith(prefix)
                              && ours.contains(file.substring(prefix.length())));
      if (replaced || prefix.startsWith(Links.followed(input) + "/")) {
        throw new BadInput(
            input
                + " is an input of this run, and its results would "
                + (replaced ? "replace" : "join")
                + " it. Give another --out.");
      }
    }
  }

  /** Where a file's name lies, and where its bytes do. They differ if it is a link. */
  private static Stream<String> places(String file) {
    int slash = file.lastIndexOf('/');
    return Stream.of(
        Links.followed(file.substring(0, slash)) + file.substring(slash), Links.followed(file));
  }

  /** Removes what a failed attempt staged, unless it is needed to mend the folder. */
  @Override
  public void close() {
    if (staging && (commit == null || !commit.isUnsettled()) && storage.isFolder(path)) {
      Commit.discard(storage, path);
      if (!existed) {
        storage.deleteIfEmpty(path);
      }
    }
  }
}
