package org.coppice.census.row;

import java.math.BigDecimal;
import java.net.URI;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.hadoop.fs.Path;
import org.apache.spark.api.java.JavaPairRDD;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StringType;
import org.apache.spark.sql.types.StructField;
import org.coppice.base.Numbers;
import org.coppice.table.NameHint;
import org.coppice.table.RawRow;
import org.jspecify.annotations.Nullable;
import scala.Tuple2;

/**
 * DataFrames and Parquet files as rows of text, so that they pass the checks that a CSV file does.
 */
public final class Frames {
  private static final List<DataType> WHOLE =
      List.of(DataTypes.ByteType, DataTypes.ShortType, DataTypes.IntegerType, DataTypes.LongType);

  private Frames() {}

  /**
   * Whether a column is worth reading to be judged: its type and name allow that it holds classes
   * or positions.
   */
  public static boolean mayMatter(StructField column, boolean position) {
    DataType type = column.dataType();
    boolean whole = WHOLE.contains(type);
    return position
        || type instanceof StringType
        || type.equals(DataTypes.BinaryType)
        || NameHint.PLACE.fits(column.name())
        || (whole && NameHint.NEAR_PLACE.fits(column.name()))
        || NameHint.STATUS.fits(column.name())
        || (whole && !NameHint.MEASURE.fits(column.name()));
  }

  /**
   * The rows, numbered from 1, with only these columns filled in. Each is keyed by the place of its
   * file among these, or by 0 if there are none.
   */
  public static JavaPairRDD<Integer, RawRow> rows(
      Dataset<Row> frame, List<String> files, int[] used) {
    int width = frame.columns().length;
    Map<String, Integer> places = new HashMap<>();
    files.forEach(file -> places.put(new Path(file).toUri().getPath(), places.size()));
    Map<String, Integer> placesByUri = new ConcurrentHashMap<>();
    // Names by position need no quoting and cannot be ambiguous.
    return frame
        .toDF(IntStream.range(0, width).mapToObj(i -> "c" + i).toArray(String[]::new))
        .selectExpr(
            Stream.concat(
                    Arrays.stream(used).mapToObj(i -> "c" + i),
                    Stream.of(files.size() < 2 ? "''" : "input_file_name()"))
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
                  places.size() < 2
                      ? 0
                      : placesByUri.computeIfAbsent(
                          row._1().getString(used.length),
                          uri -> Objects.requireNonNull(places.get(URI.create(uri).getPath())));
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
