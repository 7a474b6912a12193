package org.coppice.report;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.StreamSupport;
import org.apache.commons.lang3.StringUtils;
import org.coppice.base.Numbers;
import org.coppice.gibbs.FittedModel;
import org.coppice.io.ModelFile;
import org.coppice.io.ResultFolder;
import org.coppice.io.Table;

/** The folder that a report is made from. Each table that is held is read once. */
final class Source {
  private final ResultFolder folder;
  private final String by;
  private final JsonNode record;
  private final Map<String, Rows> held = new HashMap<>();

  Source(ResultFolder folder) {
    this.folder = folder;
    this.record = folder.record();
    // A run on a fit's folder takes the column from that fit, and has it first in its tables.
    String first = record.path("tables").findPath("name").asText();
    by = setting("by").isEmpty() ? StringUtils.removeStart(first, Table.KEY_PREFIX) : setting("by");
  }

  /** The contents of run.json. */
  JsonNode record() {
    return record;
  }

  /** The column that separates the analyses, if there are several. */
  String by() {
    return by;
  }

  String command() {
    return record.path("command").asText();
  }

  /** The texts of a list in run.json. */
  List<String> lines(String name) {
    List<String> lines = new ArrayList<>();
    record.path(name).forEach(line -> lines.add(line.asText()));
    return lines;
  }

  /** A setting as the run had it; empty if it was unset. */
  String setting(String key) {
    return text(record.at("/settings/" + key.replace('.', '/')));
  }

  static String text(JsonNode value) {
    if (value.isArray()) {
      return StreamSupport.stream(value.spliterator(), false)
          .map(Source::text)
          .collect(Collectors.joining(", "));
    }
    if (value.isFloatingPointNumber()) {
      return Numbers.significant(value.asDouble(), 10);
    }
    return value.isObject() ? value.toString() : value.isNull() ? "" : value.asText();
  }

  boolean has(String table) {
    return folder.hasTable(table);
  }

  /** A whole table; no rows if the run did not write it. */
  Rows table(String name) {
    return held.computeIfAbsent(
        name,
        unread -> {
          List<Entry> entries = new ArrayList<>();
          scan(name, entries::add);
          return new Rows(entries);
        });
  }

  /** Goes through a table that may be too large to hold. */
  void scan(String name, Consumer<Entry> action) {
    if (!has(name)) {
      return;
    }
    Map<String, Integer> columns = new LinkedHashMap<>();
    folder.scan(
        name,
        (header, cells) -> {
          for (int i = columns.isEmpty() ? 0 : header.size(); i < header.size(); i++) {
            columns.put(header.get(i), i);
          }
          action.accept(new Entry(columns, cells));
        });
  }

  Optional<FittedModel> model(String path) {
    String file = folder.path() + "/" + path;
    return folder.storage().exists(file)
        ? Optional.of(ModelFile.read(folder.storage(), file))
        : Optional.empty();
  }
}
