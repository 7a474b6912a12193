package org.coppice.table;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.coppice.base.BadInput;
import org.coppice.base.Wording;
import org.coppice.storage.InputLimits;
import org.coppice.storage.Storage;

/**
 * The transaction log of a Delta table, replayed to find the files of its latest version (Delta
 * Transaction Log Protocol, "Action Reconciliation"). A table whose rows cannot be had from those
 * files alone is refused.
 */
final class DeltaLog {
  static final String FOLDER = "/_delta_log";

  private static final Pattern COMMIT = Pattern.compile("00(\\d{18})\\.json");
  private static final Pattern CHECKPOINT =
      Pattern.compile("00(\\d{18})\\.checkpoint(?:\\.\\d{10}\\.(\\d{10}))?\\.parquet");
  private static final int NEWEST_READER = 3;

  /** Reader features that change nothing, or whose use shows in the actions. */
  private static final Set<String> FEATURES =
      Set.of(
          "columnMapping",
          "deletionVectors",
          "timestampNtz",
          "v2Checkpoint",
          "vacuumProtocolCheck");

  private static final ObjectMapper JSON = new ObjectMapper();

  private final String root;

  /** The add action of each live file, by its path and its deletion vector. */
  private final Map<String, JsonNode> live = new TreeMap<>();

  private JsonNode protocol = JSON.missingNode();
  private JsonNode metadata = JSON.missingNode();

  private DeltaLog(String root) {
    this.root = root;
  }

  static TableFolder table(
      Storage storage, String root, Function<List<String>, List<String>> asJson) {
    // A commit may change the table without touching any other file.
    storage.declare(root + FOLDER);
    DeltaLog log = new DeltaLog(root);
    log.replay(storage.forgetful(), asJson);
    log.requireReadable();
    return log.files(storage);
  }

  private void replay(Storage storage, Function<List<String>, List<String>> asJson) {
    NavigableMap<Long, String> commits = new TreeMap<>();
    NavigableMap<Long, List<String>> checkpoints = new TreeMap<>();
    Map<String, List<String>> parts = new LinkedHashMap<>();
    for (String name : storage.list(root + FOLDER)) {
      String file = root + FOLDER + "/" + name;
      Matcher commit = COMMIT.matcher(name);
      Matcher checkpoint = CHECKPOINT.matcher(name);
      if (commit.matches()) {
        commits.put(Long.parseLong(commit.group(1)), file);
      } else if (checkpoint.matches()) {
        long count = checkpoint.group(2) == null ? 1 : Long.parseLong(checkpoint.group(2));
        List<String> own =
            parts.computeIfAbsent(
                checkpoint.group(1) + " " + checkpoint.group(2), key -> new ArrayList<>());
        own.add(file);
        if (own.size() == count) {
          checkpoints.put(Long.parseLong(checkpoint.group(1)), own);
        }
      }
    }
    long next = 0;
    if (!checkpoints.isEmpty() && (commits.isEmpty() || commits.lastKey() >= commits.size())) {
      next = checkpoints.lastKey() + 1;
      apply(asJson.apply(checkpoints.lastEntry().getValue()), "its checkpoint");
    }
    for (Map.Entry<Long, String> commit : commits.tailMap(next).entrySet()) {
      if (commit.getKey() != next) {
        throw refusal("whose log lacks version " + next);
      }
      InputLimits.checkMemory(commit.getValue(), 8.0 * storage.size(commit.getValue()));
      apply(storage.text(commit.getValue()).lines().toList(), "version " + next++);
    }
  }

  private void apply(List<String> actions, String place) {
    for (String line : actions) {
      JsonNode action;
      try {
        action = JSON.readTree(line);
      } catch (JsonProcessingException e) {
        throw new BadInput(
            root + " is a Delta table whose log is damaged at " + place + ". Copy it again.", e);
      }
      if (action.hasNonNull("add")) {
        live.put(key(action.path("add")), action.path("add"));
      } else if (action.hasNonNull("remove")) {
        live.remove(key(action.path("remove")));
      } else if (action.hasNonNull("protocol")) {
        protocol = action.path("protocol");
      } else if (action.hasNonNull("metaData")) {
        metadata = action.path("metaData");
      } else if (action.hasNonNull("sidecar")) {
        throw refusal("whose checkpoint has sidecar files");
      }
    }
  }

  private static String key(JsonNode file) {
    JsonNode vector = file.path("deletionVector");
    return TableFolder.unescape(file.path("path").asText())
        + " "
        + vector.path("pathOrInlineDv").asText("")
        + vector.path("offset").asText("");
  }

  private void requireReadable() {
    if (protocol.isMissingNode() || metadata.isMissingNode()) {
      throw refusal("whose log does not say how to read it");
    }
    if (protocol.path("minReaderVersion").asInt() > NEWEST_READER) {
      throw refusal("of a newer protocol than coppice reads");
    }
    for (JsonNode feature : protocol.path("readerFeatures")) {
      if (!FEATURES.contains(feature.asText())) {
        throw refusal("with the feature " + Wording.brief(feature.asText()));
      }
    }
    if (!metadata
        .path("configuration")
        .path("delta.columnMapping.mode")
        .asText("none")
        .equals("none")) {
      throw refusal("with column mapping");
    }
    if (live.values().stream().anyMatch(file -> file.hasNonNull("deletionVector"))) {
      throw refusal("with deletion vectors");
    }
  }

  private TableFolder files(Storage storage) {
    Set<String> present = Set.copyOf(storage.files(root));
    List<String> files = new ArrayList<>();
    List<Map<String, String>> partitions = new ArrayList<>();
    for (JsonNode add : live.values()) {
      String name = TableFolder.unescape(add.path("path").asText());
      if (!present.contains(root + "/" + name)) {
        throw refusal("whose file " + Wording.quoted(name) + " is not in its folder");
      }
      files.add(root + "/" + name);
      Map<String, String> values = new LinkedHashMap<>();
      for (JsonNode column : metadata.path("partitionColumns")) {
        values.put(column.asText(), add.path("partitionValues").path(column.asText()).asText(""));
      }
      partitions.add(values);
    }
    if (files.isEmpty()) {
      throw new BadInput(
          root + " is a Delta table with no rows. Give one with a row for each tree.");
    }
    return new TableFolder(files, partitions);
  }

  private BadInput refusal(String cause) {
    return new BadInput(root + " is a Delta table " + cause + ". " + TableFolder.asFrame("delta"));
  }
}
