package org.coppice.report.source;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.StreamSupport;
import org.apache.commons.lang3.StringUtils;
import org.coppice.base.Numbers;
import org.coppice.gibbs.FittedModel;
import org.coppice.results.ModelFile;
import org.coppice.results.ResultFolder;
import org.coppice.schema.ResultRow;
import org.coppice.schema.Schema;
import org.coppice.table.Grouping;
import org.coppice.table.Table;

/** The folder that a report is made from. Each table that is held is read once. */
public final class ReportSource {
  private final ResultFolder folder;
  private final Grouping by;
  private final JsonNode record;
  private final HeldTables held = new HeldTables();

  public ReportSource(ResultFolder folder) {
    this.folder = folder;
    this.record = folder.record();
    List<String> columns = new ArrayList<>();
    record.at("/settings/by").forEach(column -> columns.add(column.asText()));
    if (columns.isEmpty()) {
      // A run on a fit's folder may take one column from that fit, and has it first in its tables.
      String first = record.path("tables").findPath("name").asText();
      columns.add(
          setting("by").isEmpty()
              ? StringUtils.removeStart(first, Table.KEY_PREFIX)
              : setting("by"));
    }
    by = new Grouping(columns);
  }

  /** The contents of run.json. */
  public JsonNode record() {
    return record;
  }

  /** The columns that separate the analyses, if there are several. */
  public String by() {
    return by.name();
  }

  Grouping grouping() {
    return by;
  }

  public String command() {
    return record.path("command").asText();
  }

  /** The texts of a list in run.json. */
  public List<String> lines(String name) {
    List<String> lines = new ArrayList<>();
    record.path(name).forEach(line -> lines.add(line.asText()));
    return lines;
  }

  /** A setting as the run had it; empty if it was unset. */
  public String setting(String key) {
    return text(record.at("/settings/" + key.replace('.', '/')));
  }

  public static String text(JsonNode value) {
    if (value.isArray()) {
      return StreamSupport.stream(value.spliterator(), false)
          .map(ReportSource::text)
          .collect(Collectors.joining(", "));
    }
    if (value.isFloatingPointNumber()) {
      return Numbers.significant(value.asDouble(), 10);
    }
    return value.isObject() ? value.toString() : value.isNull() ? "" : value.asText();
  }

  boolean has(Schema<?> table) {
    return folder.hasTable(table.name());
  }

  /** A whole table; no rows if the run did not write it. */
  public <S> ResultRows<S> table(Schema<S> table) {
    return held.get(
        table,
        () -> {
          List<ResultRow<S>> entries = new ArrayList<>();
          scan(table, "", entries::add);
          return new ResultRows<>(entries);
        });
  }

  /** Goes through a table that may be too large to hold. */
  <S> void scan(Schema<S> table, String prefix, Consumer<ResultRow<S>> action) {
    if (folder.hasTable(prefix + table.name())) {
      folder.scan(table, prefix, action);
    }
  }

  /** The same, or only through the table's sample if it has one. It tells whether it had. */
  <S> boolean scanSample(Schema<S> table, String prefix, Consumer<ResultRow<S>> action) {
    boolean sampled = folder.scanSample(table, prefix, action);
    if (!sampled) {
      scan(table, prefix, action);
    }
    return sampled;
  }

  Optional<FittedModel> model(String path) {
    String file = folder.path() + "/" + path;
    return folder.storage().exists(file)
        ? Optional.of(ModelFile.read(folder.storage(), file))
        : Optional.empty();
  }
}
