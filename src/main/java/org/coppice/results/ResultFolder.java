package org.coppice.results;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.io.InputStream;
import java.net.URLEncoder;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.coppice.base.BadInput;
import org.coppice.base.Spelling;
import org.coppice.base.Version;
import org.coppice.schema.ResultRow;
import org.coppice.schema.Schema;
import org.coppice.settings.Settings;
import org.coppice.storage.Checksum;
import org.coppice.storage.JsonFile;
import org.coppice.storage.Storage;
import org.coppice.table.Column;
import org.coppice.table.ResultCsv;
import org.coppice.table.ResultParquet;
import org.coppice.table.Sheet;
import org.jspecify.annotations.Nullable;

/**
 * The folder of one run: its tables and files, and {@code run.json}, which lists them. {@link
 * Destination} makes it appear.
 */
public final class ResultFolder {
  static final String RECORD = "run.json";
  static final String SUCCESS = "_SUCCESS";

  /** File systems allow 255 bytes, and a name may hold two texts. */
  private static final int LONGEST_NAME = 100;

  /** How tables are stored. The name is the files' ending. */
  public enum Format {
    CSV,
    PARQUET
  }

  private final Storage storage;
  private final String path;

  public ResultFolder(Storage storage, String path) {
    this.storage = storage;
    this.path = path;
  }

  /** A user's text as part of a file name. Different texts give different names. */
  public static String fileName(String text) {
    String name =
        text.isEmpty()
            ? "%"
            : URLEncoder.encode(text, StandardCharsets.UTF_8)
                .replace("*", "%2A")
                .replaceFirst("^\\.", "%2E");
    return name.length() <= LONGEST_NAME
        ? name
        : name.substring(0, LONGEST_NAME) + "~" + Checksum.digest(text).substring(0, 12);
  }

  /** The folder, inside a run's, for the files of one value of {@code by}. */
  public static String groupFolder(String value) {
    return "by/" + fileName(value);
  }

  public String path() {
    return path;
  }

  public Storage storage() {
    return storage;
  }

  /** The contents of run.json. A folder without a finished run is refused. */
  public JsonNode record() {
    if (!storage.exists(path + "/" + RECORD) || !storage.exists(path + "/" + SUCCESS)) {
      throw new BadInput(
          path + " holds no finished run. Name the --out folder of a run that ended well.");
    }
    return JsonFile.read(storage, path + "/" + RECORD, JsonNode.class);
  }

  /** The settings of the run, with what was chosen for the user filled in. */
  public Settings settings() {
    return Settings.defaults().withText(record().path("settings").toString());
  }

  /** The lines that were printed at the end. */
  public List<String> summary() {
    return texts(record().path("summary"));
  }

  /** The files that the run wrote, besides run.json and _SUCCESS. */
  public List<String> files() {
    return files(record());
  }

  public List<String> warnings() {
    return texts(record().path("warnings"));
  }

  /** The columns of each table. */
  public Map<String, List<Column>> tables() {
    Map<String, List<Column>> tables = new LinkedHashMap<>();
    record()
        .path("tables")
        .fields()
        .forEachRemaining(
            table -> {
              List<Column> columns = new ArrayList<>();
              table
                  .getValue()
                  .forEach(
                      column ->
                          columns.add(
                              new Column(
                                  column.path("name").asText(),
                                  Column.Type.valueOf(
                                      column.path("type").asText().toUpperCase(Locale.ROOT)))));
              tables.put(table.getKey(), columns);
            });
    return tables;
  }

  public boolean hasTable(String name) {
    return storage.exists(file(name, Format.CSV)) || storage.exists(file(name, Format.PARQUET));
  }

  /** A table that a run wrote here, as text. */
  public Sheet table(String name) {
    List<String[]> lines = new ArrayList<>();
    return Sheet.ofLines(read(name, lines::add), lines);
  }

  /** Gives each row of a table in turn, to be read by the columns of its schema. */
  public <S> void scan(Schema<S> schema, Consumer<ResultRow<S>> rows) {
    scan(schema, "", rows);
  }

  /** The same for a table whose path starts with a folder inside this one, such as a group's. */
  public <S> void scan(Schema<S> schema, String prefix, Consumer<ResultRow<S>> rows) {
    Map<String, Integer> places = new LinkedHashMap<>();
    scan(
        prefix + schema.name(),
        (header, cells) -> {
          if (places.isEmpty()) {
            IntStream.range(0, header.size()).forEach(i -> places.put(header.get(i), i));
          }
          rows.accept(new ResultRow<>(places, cells));
        });
  }

  /** Gives the header with each row in turn, as text. A cell that is not available is empty. */
  public void scan(String name, BiConsumer<List<String>, String[]> rows) {
    List<String> header = new ArrayList<>();
    read(
        name,
        line -> {
          Arrays.setAll(line, i -> ResultCsv.unescape(line[i]));
          if (header.isEmpty()) {
            header.addAll(Arrays.asList(line));
          } else {
            rows.accept(header, line);
          }
        });
  }

  /**
   * A table with the types that it was written with. Its rows are read each time that they are
   * asked for.
   */
  public void rows(String name, List<Column> columns, Consumer<@Nullable Object[]> rows) {
    scan(
        name,
        (header, cells) ->
            rows.accept(
                IntStream.range(0, cells.length)
                    .mapToObj(i -> value(columns.get(i).type(), cells[i]))
                    .toArray()));
  }

  private static @Nullable Object value(Column.Type type, String cell) {
    return cell.isEmpty()
        ? null
        : switch (type) {
          case TEXT -> cell;
          case NUMBER, EXACT -> Double.valueOf(cell);
          case WHOLE -> Long.valueOf(cell);
          case FLAG -> Boolean.valueOf(cell);
        };
  }

  /** Reads a table in either format, and gives its file. */
  private String read(String name, Consumer<String[]> lines) {
    boolean parquet = storage.exists(file(name, Format.PARQUET));
    String file = file(name, parquet ? Format.PARQUET : Format.CSV);
    try {
      if (parquet) {
        ResultParquet.read(storage, file, lines);
      } else {
        try (InputStream in = storage.open(file)) {
          ResultCsv.read(in, lines);
        }
      }
      return file;
    } catch (IOException e) {
      throw Storage.unreadable(file, e);
    }
  }

  private String file(String name, Format format) {
    return path + "/" + name + "." + Spelling.of(format);
  }

  /** Writes a run into this folder, which is empty. */
  void write(RunFingerprint order, Settings resolved, Results results, Format format) {
    Set<String> files = new TreeSet<>(results.files().keySet());
    Map<String, Object> tables = new LinkedHashMap<>();
    results
        .tables()
        .forEach(
            (name, table) -> {
              storage.write(
                  file(name, format),
                  format == Format.CSV
                      ? out -> ResultCsv.write(table, out)
                      : out -> ResultParquet.write(table, out));
              files.add(name + "." + Spelling.of(format));
              tables.put(
                  name,
                  table.columns().stream()
                      .map(
                          column ->
                              Map.of("name", column.name(), "type", Spelling.of(column.type())))
                      .toList());
            });
    results.files().forEach((name, content) -> storage.write(path + "/" + name, content));
    storage.write(
        path + "/" + RECORD,
        JsonFile.content(
            new Stored(
                JsonFile.FORMAT,
                Version.current(),
                order.command(),
                results.summary(),
                results.warnings(),
                results.counts(),
                seconds(results),
                order.inputs(),
                order.requested(),
                resolved.toMap(),
                results.groups(),
                files,
                tables)));
    storage.write(path + "/" + SUCCESS, out -> {});
  }

  /** The fields of run.json. */
  private record Stored(
      int format,
      String version,
      String command,
      List<String> summary,
      List<String> warnings,
      Map<String, Long> counts,
      Map<String, Double> seconds,
      List<Map<String, Object>> inputs,
      JsonNode requested,
      Map<String, Object> settings,
      List<String> groups,
      Set<String> files,
      Map<String, Object> tables) {}

  private static Map<String, Double> seconds(Results results) {
    Map<String, Double> rounded = new TreeMap<>();
    results
        .seconds()
        .forEach((stage, seconds) -> rounded.put(stage, Math.ceil(1000 * seconds) / 1000));
    return rounded;
  }

  /**
   * Brings run.json up to date with what happened after it was written: more files, times and
   * warnings.
   */
  void amend(Results results) {
    ObjectNode record = (ObjectNode) record();
    Set<String> files = new TreeSet<>(files(record));
    files.addAll(storage.walk(path));
    files.removeAll(List.of(RECORD, SUCCESS));
    record
        .putPOJO("files", files)
        .putPOJO("seconds", seconds(results))
        .putPOJO("warnings", results.warnings());
    storage.write(path + "/" + RECORD, JsonFile.content(record));
  }

  /**
   * Writes this run's run.json and _SUCCESS into another folder, with some files taken off the list
   * and others added.
   */
  void relist(Predicate<String> gone, Set<String> added, ResultFolder into) {
    Set<String> files = new TreeSet<>(files());
    files.removeIf(gone);
    files.addAll(added);
    storage.write(
        into.path + "/" + RECORD,
        JsonFile.content(((ObjectNode) record()).putPOJO("files", files)));
    storage.write(into.path + "/" + SUCCESS, out -> {});
  }

  /** The files that a record lists. A path that leaves the folder is none of ours. */
  static List<String> files(JsonNode record) {
    return texts(record.path("files")).stream()
        .filter(
            file ->
                Arrays.stream(file.split("[/\\\\]", -1))
                    .noneMatch(part -> part.matches("\\.{0,2}")))
        .toList();
  }

  private static List<String> texts(JsonNode list) {
    List<String> texts = new ArrayList<>();
    list.forEach(item -> texts.add(item.asText()));
    return texts;
  }
}
