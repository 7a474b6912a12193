package org.coppice.table;

import java.net.URLDecoder;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.coppice.base.BadInput;
import org.coppice.storage.Sidecars;
import org.coppice.storage.Storage;

/**
 * The files that make up one table, with their partition columns: the values that Hive's layout
 * keeps in the names of folders, such as {@code plot=north/}. These stay text, so 007 is not 7.
 *
 * @param partitions for each file, its value of each partition column
 */
public record TableFolder(List<String> files, List<Map<String, String>> partitions) {
  private static final String MISSING = "__HIVE_DEFAULT_PARTITION__";
  private static final Pattern ESCAPES = Pattern.compile("(?:%\\p{XDigit}{2})++");

  private static final Pattern PART =
      Pattern.compile("part[-.]\\d|data_\\d\\d?\\.parquet|\\d{6}_\\d$|.*\\p{XDigit}{12}");

  /** The cure for a table that only its own library can read. */
  static String asFrame(String format) {
    return "Load it with spark.read.format(\""
        + format
        + "\") and pass the DataFrame to coppice's Python or Java API, or save that DataFrame as Parquet.";
  }

  /**
   * The table at a file, folder or wildcard.
   *
   * @param asJson the rows of some Parquet files as lines of JSON, for a Delta table's checkpoint
   */
  public static TableFolder at(
      Storage storage, String path, Function<List<String>, List<String>> asJson) {
    String uri = storage.declare(path);
    if (storage.exists(path) && !storage.isFolder(path)) {
      return new TableFolder(List.of(path), List.of(Map.of()));
    }
    if (storage.isFolder(uri + DeltaLog.FOLDER)) {
      return DeltaLog.table(storage, uri, asJson);
    }
    List<String> files = Sidecars.mainPaths(storage.files(path));
    if (files.isEmpty()) {
      throw new BadInput(path + " is a folder with no files. Name the census file.");
    }
    refuseVersioned(storage, path, files);
    return new TableFolder(
        files, files.stream().map(file -> partition(Storage.below(uri, file))).toList());
  }

  /** These formats keep the files of deleted rows, which only their logs tell from the others. */
  private static void refuseVersioned(Storage storage, String path, List<String> files) {
    for (String root :
        files.stream()
            .map(file -> file.replaceFirst("(/[^/=]+=[^/]*){0,20}/[^/]*$", ""))
            .distinct()
            .toList()) {
      if (storage.exists(root + DeltaLog.FOLDER)) {
        throw new BadInput(
            path
                + " has files of the Delta table "
                + root
                + ", some of which may be deleted. Name that folder, and choose rows with prepare.filter.");
      }
      boolean hudi = storage.exists(root + "/.hoodie");
      if (hudi || files.stream().anyMatch(file -> file.endsWith(".metadata.json"))) {
        throw new BadInput(
            path
                + " is a versioned table, some of whose files may be deleted. "
                + asFrame(hudi ? "hudi" : "iceberg"));
      }
    }
  }

  private static Map<String, String> partition(String relative) {
    Map<String, String> values = new LinkedHashMap<>();
    List<String> steps = List.of(relative.split("/", -1));
    for (String folder : steps.subList(0, steps.size() - 1)) {
      int sign = folder.indexOf('=');
      if (sign > 0) {
        String value = folder.substring(sign + 1);
        values.put(
            unescape(folder.substring(0, sign)), value.equals(MISSING) ? "" : unescape(value));
      }
    }
    return values;
  }

  /** Spark escapes some ASCII characters, and Arrow all others too, as UTF-8. A + is itself. */
  static String unescape(String name) {
    return ESCAPES.matcher(name).replaceAll(TableFolder::decoded);
  }

  private static String decoded(MatchResult run) {
    return Matcher.quoteReplacement(URLDecoder.decode(run.group(), StandardCharsets.UTF_8));
  }

  /** The partition columns that a file with this header lacks. They stand before its own. */
  public List<String> columns(List<String> header) {
    return partitions.stream()
        .flatMap(values -> values.keySet().stream())
        .distinct()
        .filter(name -> ColumnRole.named(header, name) < 0)
        .toList();
  }

  /** One file's cells in these partition columns. */
  public String[] cells(int file, List<String> columns) {
    return columns.stream()
        .map(name -> Objects.requireNonNullElse(partitions.get(file).get(name), ""))
        .toArray(String[]::new);
  }

  /** Without the files that hold nothing, unless all do. Spark leaves such for an empty task. */
  public TableFolder withoutEmpty(Storage storage, List<String> dropped) {
    List<String> kept = new ArrayList<>();
    List<Map<String, String>> values = new ArrayList<>();
    for (int k = 0; k < files.size(); k++) {
      if (files.size() > 1 && storage.size(files.get(k)) == 0) {
        dropped.add(files.get(k));
      } else {
        kept.add(files.get(k));
        values.add(partitions.get(k));
      }
    }
    return kept.isEmpty() ? this : new TableFolder(kept, values);
  }

  /**
   * Whether Spark, Arrow or the like named this file, so that its name tells nothing about its
   * rows.
   */
  public static boolean isPart(String file) {
    return PART.matcher(file.substring(file.lastIndexOf('/') + 1)).lookingAt();
  }

  /** Whether two files may hold the same rows, not being parts that were written together. */
  public static boolean areSeparate(String one, String other) {
    return !one.equals(other)
        && !(isPart(one)
            && isPart(other)
            && one.substring(0, one.lastIndexOf('/') + 1)
                .equals(other.substring(0, other.lastIndexOf('/') + 1)));
  }

  /** Partition columns, and then a file's own. */
  public static List<String> header(List<String> partitions, List<String> own) {
    return Stream.concat(partitions.stream(), own.stream()).toList();
  }
}
