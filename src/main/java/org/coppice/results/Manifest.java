package org.coppice.results;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import org.coppice.storage.Checksum;
import org.coppice.storage.Storage;
import org.jspecify.annotations.Nullable;

/**
 * The files that a run.json lists, each with its size and checksum. Older records have the names
 * alone.
 */
final class Manifest {
  private static final String FILES = "files";
  private static final String CHECKSUMS = "checksums";

  private final SortedMap<String, @Nullable Checksum> files = new TreeMap<>();

  /** A path that leaves the folder, or enters its unfinished work, is none of ours. */
  static Manifest of(JsonNode record) {
    Manifest manifest = new Manifest();
    for (JsonNode entry : record.path(FILES)) {
      String file = entry.asText();
      JsonNode sum = record.path(CHECKSUMS).path(file);
      if (Listing.isInside(file)
          && !List.of(Commit.WORK, ResultFolder.RECORD, ResultFolder.SUCCESS)
              .contains(file.split("/", -1)[0])) {
        manifest.put(
            file,
            sum.isObject()
                ? new Checksum(sum.path("bytes").asLong(), sum.path("checksum").asText())
                : null);
      }
    }
    return manifest;
  }

  /** Whether a record has this file's checksum. */
  static boolean lists(JsonNode record, String file) {
    return record.path(CHECKSUMS).has(file);
  }

  /** Sorted. */
  List<String> files() {
    return new ArrayList<>(files.keySet());
  }

  void put(String file, @Nullable Checksum checksum) {
    files.put(file, checksum);
  }

  void remove(String file) {
    files.remove(file);
  }

  void writeInto(ObjectNode record) {
    Map<String, Object> sums = new TreeMap<>();
    files.forEach(
        (file, sum) -> {
          if (sum != null) {
            sums.put(file, Map.of("bytes", sum.bytes(), "checksum", sum.value()));
          }
        });
    record.putPOJO(FILES, files()).putPOJO(CHECKSUMS, sums);
  }

  /** What has become of a file, as in "path.csv has gone". Empty if it is as it was written. */
  Optional<String> damage(String file, Storage storage, String folder, Listing found) {
    if (!found.isFile(file)) {
      return Optional.of(file + " has gone");
    }
    Checksum written = files.get(file);
    // No run writes an empty file, so that much is known without a checksum.
    boolean whole =
        written == null
            ? found.size(file) > 0
            : written.isOf(storage, folder + "/" + file, found.size(file));
    return whole ? Optional.empty() : Optional.of(file + " has changed");
  }
}
