package org.coppice.census.row;

import java.math.BigDecimal;
import java.net.URI;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.hadoop.fs.Path;
import org.apache.spark.api.java.JavaPairRDD;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.coppice.base.BadInput;
import org.coppice.base.Numbers;
import org.coppice.base.RunFailed;
import org.coppice.cluster.Cluster;
import org.coppice.storage.Storage;
import org.coppice.table.RawRow;
import org.jspecify.annotations.Nullable;
import scala.Tuple2;

/**
 * DataFrames and Parquet files as rows of text, so that they pass the checks that a CSV file does.
 */
public final class Frames {
  private Frames() {}

  /**
   * The Parquet files at a path. A folder is read as a whole, so that its partitions become
   * columns.
   */
  public static Dataset<Row> parquet(
      Cluster cluster, Storage storage, String path, List<String> files) {
    try {
      boolean partitioned =
          storage.isFolder(path)
              && storage.list(path).stream().anyMatch(name -> name.contains("="));
      return cluster
          .session()
          .read()
          .option("mergeSchema", files.size() > 1)
          .parquet(
              (partitioned ? List.of(storage.qualify(path)) : files)
                  .stream().map(Storage::literal).toArray(String[]::new));
    } catch (RunFailed e) {
      throw e;
    } catch (Exception e) {
      throw new BadInput(
          path
              + " cannot be read as Parquet. A file may be cut off or of another kind, or have a type of column that Spark lacks. Copy or save it again.",
          e);
    }
  }

  /** Whether the settings make any use of a column. */
  public static boolean uses(CensusColumns columns, int column, @Nullable String filter) {
    return columns.roles().containsValue(column)
        || List.of(
                columns.x(),
                columns.y(),
                columns.by(),
                columns.type(),
                columns.least(),
                columns.codes())
            .contains(column)
        || SqlFilter.mentions(filter, columns.names().get(column));
  }

  /**
   * The rows, numbered from 1, with only the columns that are used filled in. Each is keyed by the
   * place of its file among these, or by 0 if there are none.
   */
  public static JavaPairRDD<Integer, RawRow> rows(
      Dataset<Row> frame, List<String> files, CensusColumns columns, @Nullable String filter) {
    int width = columns.own();
    int[] used = IntStream.range(0, width).filter(i -> uses(columns, i, filter)).toArray();
    Map<String, Integer> places = new HashMap<>();
    files.forEach(file -> places.put(new Path(file).toUri().getPath(), places.size()));
    // Names by position need no quoting and cannot be ambiguous.
    return frame
        .toDF(IntStream.range(0, width).mapToObj(i -> "c" + i).toArray(String[]::new))
        .selectExpr(
            Stream.concat(
                    Arrays.stream(used).mapToObj(i -> "c" + i),
                    Stream.of(files.isEmpty() ? "''" : "input_file_name()"))
                .toArray(String[]::new))
        .javaRDD()
        .zipWithIndex()
        .mapToPair(
            row -> {
              String[] cells = new String[width];
              Arrays.fill(cells, "");
              for (int k = 0; k < used.length; k++) {
                cells[used[k]] = text(row._1().get(k));
              }
              int file =
                  places.isEmpty()
                      ? 0
                      : Objects.requireNonNull(
                          places.get(URI.create(row._1().getString(used.length)).getPath()));
              return new Tuple2<>(file, new RawRow(row._2() + 1, cells));
            });
  }

  /** A cell as the census readers see it. */
  public static String text(@Nullable Object value) {
    if (value instanceof Double number) {
      return Numbers.exact(number);
    }
    if (value instanceof BigDecimal number) {
      return number.toPlainString();
    }
    if (value instanceof byte[] bytes) {
      return new String(bytes, StandardCharsets.UTF_8).trim();
    }
    return value == null ? "" : value.toString().trim();
  }
}
