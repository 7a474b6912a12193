package org.coppice.results;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import org.coppice.base.BadInput;
import org.coppice.base.Version;
import org.coppice.census.Input;
import org.coppice.settings.Settings;
import org.coppice.site.raster.MapFile;
import org.coppice.site.window.Polygons;
import org.coppice.storage.Checksum;
import org.coppice.storage.JsonFile;
import org.coppice.storage.Storage;
import org.jspecify.annotations.Nullable;

/**
 * What a run was asked to do: the command, the settings that are not defaults, and the inputs that
 * these name.
 */
public final class RunFingerprint {
  private static final String MAIN = "input";

  private final String command;
  private final Storage storage;
  private final Settings settings;
  private final JsonNode requested;

  /** The same to be stored: a value from the environment is known by its name and a digest. */
  private final JsonNode stored;

  /** The URI of the main input, and of each setting that names a file. */
  private final Map<String, String> sources = new LinkedHashMap<>();

  /** Declares the input and the files of the settings to the storage. */
  public RunFingerprint(String command, Input input, Settings settings, Storage storage) {
    this.command = command;
    this.storage = storage;
    this.settings = settings;
    if (input instanceof Input.Stored main) {
      // An earlier run is known by its record: other runs may lie inside its folder.
      String record = main.path() + "/" + ResultFolder.RECORD;
      sources.put(
          MAIN,
          storage.declare(
              storage.isFolder(main.path()) && storage.exists(record) ? record : main.path()));
    }
    Map<String, Object> changed = new TreeMap<>();
    differences("", settings.toMap(), Settings.defaults().toMap(), changed);
    // A run of a batch is the same run whatever else the batch holds.
    changed.keySet().removeIf(key -> key.startsWith("batch.") && !command.equals("batch"));
    Map<String, Object> named = new TreeMap<>();
    differences("", settings.toStoredMap(Set.of()), settings.toMap(), named);
    // Maps by plot are known only by their pattern, so another folder's are other inputs.
    changed.replaceAll(
        (key, value) ->
            value instanceof String text && text.contains(MapFile.PLOT)
                ? storage.qualify(settings.path(key))
                : value);
    requested = JsonFile.tree(changed);
    Map<String, Object> concealed = new TreeMap<>(changed);
    concealed.replaceAll(
        (key, value) ->
            named.containsKey(key)
                ? named.get(key)
                    + " #"
                    + Checksum.digest(requested.path(key).toString()).substring(0, 8)
                : value);
    stored = JsonFile.tree(concealed);
    changed.forEach(
        (key, value) -> {
          if (value instanceof String text
              && text.matches("(?s).*[./].*")
              && !Polygons.isWkt(text)
              && isFile(settings.path(key))) {
            sources.put(key, storage.declare(settings.path(key)));
          }
        });
  }

  private boolean isFile(String path) {
    try {
      return storage.exists(path) && !storage.isFolder(path);
    } catch (BadInput notAPath) {
      return false;
    }
  }

  private static void differences(
      String key, @Nullable Object value, @Nullable Object standard, Map<String, Object> changed) {
    if (value instanceof Map<?, ?> block) {
      block.forEach(
          (name, inner) ->
              differences(
                  key.isEmpty() ? name.toString() : Settings.child(key, name.toString()),
                  inner,
                  standard instanceof Map<?, ?> defaults ? defaults.get(name) : null,
                  changed));
    } else if (!Objects.equals(value, standard)) {
      changed.put(key, value == null ? List.of() : value);
    }
  }

  String command() {
    return command;
  }

  JsonNode requested() {
    return stored;
  }

  Storage storage() {
    return storage;
  }

  /** Names the checkpoints that can serve this order. */
  String key() {
    return Checksum.digest(Version.current() + command + requested).substring(0, 16);
  }

  /** All that has been read so far, for run.json. */
  List<Map<String, Object>> inputs() {
    List<Map<String, Object>> inputs = new ArrayList<>();
    storage
        .inputs()
        .forEach(
            (uri, checksum) ->
                inputs.add(
                    Map.of(
                        "path",
                        settings.conceal(uri),
                        "bytes",
                        checksum.bytes(),
                        "checksum",
                        checksum.value(),
                        "roles",
                        sources.keySet().stream()
                            .filter(role -> uri.equals(sources.get(role)))
                            .toList())));
    return inputs;
  }

  /**
   * How an earlier run was another one, to follow "a finished run". Empty if it was this one,
   * perhaps on older files.
   */
  Optional<String> difference(JsonNode earlier) {
    if (!earlier.path("command").asText().equals(command)) {
      return Optional.of("of " + earlier.path("command").asText());
    }
    if (!earlier.path("version").asText().equals(Version.current())) {
      return Optional.of("of coppice " + earlier.path("version").asText());
    }
    JsonNode before = earlier.path("requested");
    Set<String> keys = new TreeSet<>();
    before.fieldNames().forEachRemaining(keys::add);
    requested.fieldNames().forEachRemaining(keys::add);
    for (String key : keys) {
      // Older records hold values from the environment as they are.
      if (!before.path(key).equals(stored.path(key))
          && !before.path(key).equals(requested.path(key))) {
        return Optional.of(
            "with other settings: "
                + key
                + " was "
                + show(before.path(key))
                + " and is now "
                + show(stored.path(key)));
      }
    }
    Map<String, JsonNode> roles = roles(earlier);
    if (roles.containsKey(MAIN) != sources.containsKey(MAIN)) {
      return Optional.of("of another input");
    }
    for (Map.Entry<String, String> source : sources.entrySet()) {
      JsonNode was = roles.get(source.getKey());
      if (was != null
          && !pathOf(was).equals(source.getValue())
          && !matches(was, source.getValue())) {
        return Optional.of("of another input, " + was.path("path").asText());
      }
    }
    return Optional.empty();
  }

  /**
   * An input that has changed since an earlier run of this order. One that was only moved has not.
   */
  Optional<String> changedInput(JsonNode earlier) {
    for (JsonNode was : earlier.path("inputs")) {
      String uri = sources.getOrDefault(was.path("roles").path(0).asText(), pathOf(was));
      if (!matches(was, uri)) {
        return Optional.of(uri);
      }
    }
    return Optional.empty();
  }

  private String pathOf(JsonNode input) {
    return settings.reveal(input.path("path").asText());
  }

  private boolean matches(JsonNode was, String uri) {
    Checksum known = storage.inputs().get(uri);
    return (known != null ? known : Checksum.of(storage, uri))
        .value()
        .equals(was.path("checksum").asText());
  }

  private static Map<String, JsonNode> roles(JsonNode record) {
    Map<String, JsonNode> roles = new HashMap<>();
    record
        .path("inputs")
        .forEach(input -> input.path("roles").forEach(role -> roles.put(role.asText(), input)));
    return roles;
  }

  private static String show(JsonNode value) {
    return value.isMissingNode() ? "the default" : value.toString();
  }
}
