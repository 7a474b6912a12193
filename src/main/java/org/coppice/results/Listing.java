package org.coppice.results;

import java.util.Arrays;
import java.util.Collection;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.coppice.base.BadInput;
import org.coppice.storage.FileEntry;
import org.coppice.storage.Links;
import org.coppice.storage.Storage;
import org.jspecify.annotations.Nullable;

/**
 * A cached directory listing, by paths relative to one folder. Use it to ask about many files,
 * since each call to an object store is a round trip. A folder is listed once, when it is first
 * needed.
 */
final class Listing {
  private final Storage storage;
  private final String root;
  private final Map<String, Map<String, FileEntry>> folders = new HashMap<>();

  /** The root need not exist. */
  Listing(Storage storage, String root) {
    this.storage = storage;
    this.root = root;
  }

  /** Whether a relative path stays inside its folder. */
  static boolean isInside(String path) {
    return Arrays.stream(path.split("[/\\\\]", -1)).noneMatch(part -> part.matches("\\.{0,2}"));
  }

  /** The folders on the way to a file, outermost first. */
  static Stream<String> parents(String file) {
    return IntStream.range(1, file.length())
        .filter(i -> file.charAt(i) == '/')
        .mapToObj(i -> file.substring(0, i));
  }

  /** The names in a folder, sorted. The root is the empty path. */
  Set<String> names(String folder) {
    return entries(folder).keySet();
  }

  boolean has(String path) {
    return find(path) != null;
  }

  boolean isFolder(String path) {
    FileEntry status = find(path);
    return status != null && status.folder();
  }

  boolean isFile(String path) {
    return has(path) && !isFolder(path);
  }

  /** The bytes of a file, or 0 if there is none. */
  long size(String path) {
    FileEntry status = find(path);
    return status == null ? 0 : status.bytes();
  }

  /** Refuses files that are reached through a link, since they may lie anywhere. */
  void requireNoLinks(Collection<String> files) {
    for (String folder : files.stream().flatMap(Listing::parents).distinct().toList()) {
      if (Links.isLink(storage.qualify(root + "/" + folder))) {
        throw new BadInput(
            root
                + "/"
                + folder
                + " is a link, and coppice changes no file outside its own folder. Remove the link, or give another --out.");
      }
    }
  }

  private @Nullable FileEntry find(String path) {
    int slash = path.lastIndexOf('/');
    return entries(path.substring(0, Math.max(0, slash))).get(path.substring(slash + 1));
  }

  private Map<String, FileEntry> entries(String folder) {
    Map<String, FileEntry> entries = folders.get(folder);
    if (entries == null) {
      entries = new TreeMap<>();
      if (folder.isEmpty() || isFolder(folder)) {
        for (FileEntry entry : storage.entries(folder.isEmpty() ? root : root + "/" + folder)) {
          entries.put(entry.name(), entry);
        }
      }
      folders.put(folder, entries);
    }
    return entries;
  }
}
