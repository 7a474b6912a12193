package org.coppice.io;

import java.math.BigDecimal;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.spark.api.java.JavaPairRDD;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.coppice.base.BadInput;
import org.coppice.base.Numbers;
import org.coppice.base.RunFailed;
import org.coppice.cluster.Cluster;
import org.jspecify.annotations.Nullable;
import scala.Tuple2;

/**
 * DataFrames and Parquet files as rows of text, so that they pass the checks that a CSV file does.
 */
final class Frames {
  private Frames() {}

  /**
   * The Parquet files at a path. A folder is read as a whole, so that its partitions become
   * columns.
   */
  static Dataset<Row> parquet(Cluster cluster, Storage storage, String path, List<String> files) {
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

  /** The rows, numbered from 1, with only the columns that are used filled in. */
  static JavaPairRDD<Integer, Line> rows(
      Dataset<Row> frame, Columns columns, @Nullable String filter) {
    int width = columns.own();
    int[] used =
        IntStream.range(0, width)
            .filter(
                i ->
                    columns.roles().containsValue(i)
                        || List.of(
                                columns.x(),
                                columns.y(),
                                columns.by(),
                                columns.type(),
                                columns.least(),
                                columns.codes())
                            .contains(i)
                        || SqlFilter.mentions(filter, columns.names().get(i)))
            .toArray();
    // Names by position need no quoting and cannot be ambiguous.
    return frame
        .toDF(IntStream.range(0, width).mapToObj(i -> "c" + i).toArray(String[]::new))
        .selectExpr(Arrays.stream(used).mapToObj(i -> "c" + i).toArray(String[]::new))
        .javaRDD()
        .zipWithIndex()
        .mapToPair(
            row -> {
              String[] cells = new String[width];
              Arrays.fill(cells, "");
              for (int k = 0; k < used.length; k++) {
                cells[used[k]] = text(row._1().get(k));
              }
              return new Tuple2<>(0, new Line(row._2() + 1, cells));
            });
  }

  private static String text(@Nullable Object value) {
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
