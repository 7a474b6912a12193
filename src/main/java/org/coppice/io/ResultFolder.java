package org.coppice.io;

import com.fasterxml.jackson.databind.ObjectMapper;
import java.net.URLEncoder;
import java.nio.charset.StandardCharsets;
import java.util.LinkedHashMap;
import java.util.Map;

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
