package org.coppice.results;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.coppice.base.BadInput;
import org.coppice.storage.JsonFile;
import org.coppice.storage.Storage;

/**
 * The journalled move of staged files into a run's folder. The journal is written before the first
 * move, so the next command on the folder can {@link #mend} a commit that was killed at any step.
 *
 * <p>A new run moves the old files aside, {@code _SUCCESS} first, and its own in, {@code _SUCCESS}
 * last. Until that last file has arrived it is rolled back. A revision replaces files where they
 * lie, {@code run.json} last, so the run stays finished throughout. It is rolled forward.
 */
final class Commit {
  /** The folder, inside a run's, of all that is unfinished. */
  static final String WORK = "_coppice";

  static final String ATTEMPTS = WORK + "/attempts";
  private static final String JOURNAL = WORK + "/commit.json";

  /**
   * What a commit does, in order.
   *
   * @param attempt the name of its folder under {@link #ATTEMPTS}
   */
  record Journal(
      int format, String attempt, boolean revision, List<String> leaving, List<String> arriving) {}

  private final Storage storage;
  private final String path;
  private final Journal journal;
  private final String attempt;
  private boolean unsettled;

  Commit(Storage storage, String path, Journal journal) {
    this.storage = storage;
    this.path = path;
    this.journal = journal;
    attempt = ATTEMPTS + "/" + journal.attempt();
    new Listing(storage, path)
        .requireNoLinks(
            Stream.concat(journal.leaving().stream(), journal.arriving().stream())
                .flatMap(
                    file -> Stream.of(file, attempt + "/new/" + file, attempt + "/old/" + file))
                .toList());
  }

  /** Where an attempt stages its files. */
  static String staging(String path, String attempt) {
    return path + "/" + ATTEMPTS + "/" + attempt + "/new";
  }

  /** Undoes or finishes a commit that was cut short, and tells whether there was one. */
  static boolean mend(Storage storage, String path, Listing found) {
    if (!found.isFile(JOURNAL)) {
      return false;
    }
    found.requireNoLinks(List.of(JOURNAL));
    Journal journal = JsonFile.read(storage, path + "/" + JOURNAL, Journal.class);
    if (journal.leaving() == null
        || journal.arriving() == null
        || journal.arriving().isEmpty()
        || !Stream.of(
                Stream.of(journal.attempt()),
                journal.leaving().stream(),
                journal.arriving().stream())
            .flatMap(names -> names)
            .allMatch(name -> name != null && Listing.isInside(name))) {
      throw new BadInput(path + "/" + JOURNAL + " is damaged. Remove it, or give another --out.");
    }
    new Commit(storage, path, journal).resume(found);
    return true;
  }

  private void resume(Listing found) {
    String last = journal.arriving().get(journal.arriving().size() - 1);
    if (!found.isFolder(attempt + "/new")) {
      storage.delete(path + "/" + JOURNAL);
    } else if (journal.revision()) {
      revise(
          journal.arriving().stream()
              .filter(file -> found.isFile(attempt + "/new/" + file))
              .toList());
    } else if (found.isFile(last) && !found.isFile(attempt + "/new/" + last)) {
      finish();
    } else {
      rollBack();
    }
  }

  /** Whether the attempt's folder holds files that {@link #mend} will need. */
  boolean isUnsettled() {
    return unsettled;
  }

  void carryOut() {
    storage.writeAtomically(path + "/" + JOURNAL, JsonFile.content(journal));
    unsettled = true;
    if (journal.revision()) {
      revise(journal.arriving());
      return;
    }
    try {
      storage.move(journal.leaving(), path, path + "/" + attempt + "/old");
      storage.move(journal.arriving(), staging(path, journal.attempt()), path);
    } catch (RuntimeException failure) {
      try {
        resume(new Listing(storage, path));
      } catch (RuntimeException again) {
        failure.addSuppressed(again);
      }
      throw failure;
    }
    finish();
  }

  private void finish() {
    prune(journal.leaving(), journal.arriving());
    storage.delete(path + "/" + WORK);
    unsettled = false;
  }

  /** Each step can be repeated, so this too may be killed. */
  private void rollBack() {
    Listing found = new Listing(storage, path);
    storage.move(
        journal.arriving().stream()
            .filter(file -> found.isFile(file) && !found.has(attempt + "/new/" + file))
            .toList(),
        path,
        staging(path, journal.attempt()));
    List<String> returning = new ArrayList<>(journal.leaving());
    Collections.reverse(returning);
    returning.removeIf(file -> !found.isFile(attempt + "/old/" + file));
    storage.replace(returning, path + "/" + attempt + "/old", path);
    prune(journal.arriving(), journal.leaving());
    discard();
  }

  private void revise(List<String> staged) {
    storage.replace(staged, staging(path, journal.attempt()), path);
    Set<String> renewed = Set.copyOf(journal.arriving());
    Listing found = new Listing(storage, path);
    journal.leaving().stream()
        .filter(file -> !renewed.contains(file) && found.isFile(file))
        .forEach(file -> storage.delete(path + "/" + file));
    prune(journal.leaving(), journal.arriving());
    discard();
  }

  private void discard() {
    storage.delete(path + "/" + JOURNAL);
    unsettled = false;
    discard(storage, path);
  }

  /** Removes what attempts have staged. Checkpoints stay. */
  static void discard(Storage storage, String path) {
    storage.delete(path + "/" + ATTEMPTS);
    storage.deleteIfEmpty(path + "/" + WORK);
  }

  /** Removes the folders that files have left empty, innermost first. */
  private void prune(List<String> gone, List<String> present) {
    Set<String> filled = Set.copyOf(present.stream().flatMap(Listing::parents).toList());
    gone.stream()
        .flatMap(Listing::parents)
        .distinct()
        .filter(folder -> !filled.contains(folder))
        .sorted(Comparator.reverseOrder())
        .forEach(folder -> storage.deleteIfEmpty(path + "/" + folder));
  }
}
