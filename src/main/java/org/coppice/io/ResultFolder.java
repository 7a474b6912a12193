package org.coppice.io;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.net.URLEncoder;
import java.nio.charset.StandardCharsets;
import java.util.LinkedHashMap;
import java.util.Map;
import org.coppice.base.BadInput;
import org.coppice.settings.Settings;

/** The folder of one run: its tables and files, {@code run.json}, and last {@code _SUCCESS}. */
public final class ResultFolder {
  private final Storage storage;
  private final String path;

  public ResultFolder(Storage storage, String path) {
    this.storage = storage;
    this.path = path;
  }

  /** A user's text as part of a file name. Different texts give different names. */
  public static String fileName(String text) {
    return text.isEmpty()
        ? "%"
        : URLEncoder.encode(text, StandardCharsets.UTF_8)
            .replace("*", "%2A")
            .replaceFirst("^\\.", "%2E");
  }

  public String path() {
    return path;
  }

  /** The folder, inside a run's, for the files of one value of {@code by}. */
  public static String groupFolder(String value) {
    return "by/" + fileName(value);
  }

  /** The contents of run.json. A folder without a finished run is refused. */
  public JsonNode record() {
    if (!storage.exists(path + "/run.json") || !storage.exists(path + "/_SUCCESS")) {
      throw new BadInput(
          path + " holds no finished run. Name the --out folder of a run that ended well.");
    }
    return Json.read(storage, path + "/run.json", JsonNode.class);
  }

  /** The settings of the run, with what was chosen for the user filled in. */
  public Settings settings() {
    return Settings.defaults().withText(record().path("settings").toString());
  }

  public boolean hasTable(String name) {
    return storage.exists(path + "/" + name + ".csv");
  }

  /** A table that a run wrote here. */
  public Sheet table(String name) {
    return Sheet.read(storage, path + "/" + name + ".csv");
  }

  public void write(String command, Map<String, Object> settings, Results results) {
    storage.delete(path + "/_SUCCESS");
    results
        .tables()
        .forEach(
            (name, table) ->
                storage.write(path + "/" + name + ".csv", out -> ResultCsv.write(table, out)));
    results.files().forEach((name, content) -> storage.write(path + "/" + name, content));
    Map<String, Object> record = new LinkedHashMap<>();
    record.put("format", 1);
    record.put("command", command);
    record.put("settings", settings);
    record.put("groups", results.groups());
    record.put("counts", results.counts());
    record.put("warnings", results.warnings());
    record.put("summary", results.summary());
    record.put("seconds", results.seconds());
    storage.write(
        path + "/run.json",
        out ->
            out.write(
                new ObjectMapper().writerWithDefaultPrettyPrinter().writeValueAsBytes(record)));
    storage.write(path + "/_SUCCESS", out -> {});
  }
}
