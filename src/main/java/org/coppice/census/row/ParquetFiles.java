package org.coppice.census.row;

import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import org.apache.hadoop.fs.Path;
import org.apache.parquet.hadoop.ParquetFileReader;
import org.apache.parquet.hadoop.util.HadoopInputFile;
import org.apache.parquet.schema.MessageType;
import org.apache.parquet.schema.Type;
import org.apache.spark.sql.AnalysisException;
import org.apache.spark.sql.DataFrameReader;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.execution.datasources.parquet.ParquetToSparkSchemaConverter;
import org.apache.spark.sql.functions;
import org.apache.spark.sql.internal.SQLConf;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;
import org.coppice.base.BadInput;
import org.coppice.base.Wording;
import org.coppice.cluster.Cluster;
import org.coppice.storage.Storage;

/**
 * Parquet files as one DataFrame, without their partition columns.
 *
 * @param unreadable the columns of a type that Spark lacks, such as times in nanoseconds, or that
 *     differs between files. They are empty in the frame, and do no harm unless they are used
 */
public record ParquetFiles(Dataset<Row> frame, List<String> unreadable) {
  public static ParquetFiles read(
      Cluster cluster, Storage storage, String label, List<String> files) {
    String[] paths =
        files.stream().map(storage::qualify).map(Storage::literal).toArray(String[]::new);
    DataFrameReader reader = cluster.session().read().option("mergeSchema", files.size() > 1);
    try {
      Footers footers = new Footers();
      footers.add(storage, files.get(0));
      Optional<Dataset<Row>> whole =
          footers.unreadable.isEmpty() ? whole(reader, paths) : Optional.empty();
      if (whole.isPresent()) {
        return new ParquetFiles(whole.get(), List.of());
      }
      for (String file : files.subList(1, files.size())) {
        footers.add(storage, file);
      }
      return footers.read(reader, paths);
    } catch (Exception e) {
      throw new BadInput(
          label
              + " cannot be read as Parquet. A file may be cut off or of another kind. Copy or save it again.",
          e);
    }
  }

  /** Spark reads the footers in parallel, but gives up at the first column that it cannot take. */
  private static Optional<Dataset<Row>> whole(DataFrameReader reader, String[] paths) {
    try {
      return Optional.of(reader.parquet(paths));
    } catch (Exception e) {
      return Optional.empty();
    }
  }

  /** The columns of files whose footers are read in the driver. */
  private static final class Footers {
    private final ParquetToSparkSchemaConverter converter =
        new ParquetToSparkSchemaConverter(SQLConf.get());
    private final Map<String, StructField> fields = new LinkedHashMap<>();
    private final Set<String> unreadable = new LinkedHashSet<>();

    void add(Storage storage, String file) throws IOException {
      for (Type column : schema(storage, file).getFields()) {
        try {
          StructField field = converter.convert(new MessageType("row", column)).fields()[0];
          StructField earlier = fields.put(column.getName(), field);
          if (earlier != null && !earlier.dataType().equals(field.dataType())) {
            unreadable.add(column.getName());
          }
        } catch (Exception e) {
          if (!(e instanceof AnalysisException)) {
            throw e;
          }
          unreadable.add(column.getName());
        }
      }
    }

    ParquetFiles read(DataFrameReader reader, String[] paths) {
      unreadable.forEach(fields::remove);
      Dataset<Row> frame =
          reader.schema(new StructType(fields.values().toArray(StructField[]::new))).parquet(paths);
      for (String name : unreadable) {
        frame = frame.withColumn(name, functions.expr("double(null)"));
      }
      return new ParquetFiles(frame, List.copyOf(unreadable));
    }
  }

  private static MessageType schema(Storage storage, String file) throws IOException {
    try (ParquetFileReader reader =
        ParquetFileReader.open(
            HadoopInputFile.fromPath(new Path(storage.qualify(file)), storage.configuration()))) {
      return reader.getFileMetaData().getSchema();
    }
  }

  /** Refuses a column that cannot be read and is used. */
  public void requireReadable(String label, Predicate<String> used) {
    for (String name : unreadable) {
      if (used.test(name)) {
        throw new BadInput(
            label
                + ": the column "
                + Wording.brief(name)
                + " has a type that Spark cannot read, or different types in different files. Save it as text or numbers.");
      }
    }
  }

  /** The rows of a few small files, such as a checkpoint of a Delta table, as lines of JSON. */
  public static List<String> asJson(
      Cluster cluster, Storage storage, String label, List<String> files) {
    return read(cluster, storage, label, files).frame.toJSON().collectAsList();
  }

  /** Whether Spark stopped at a fault in a file's pages. */
  public static boolean isDamage(Throwable thrown) {
    for (Throwable cause = thrown; cause != null; cause = cause.getCause()) {
      if (cause.getClass().getName().contains("parquet")
          || String.valueOf(cause.getMessage()).contains("PageHeader")
          || String.valueOf(cause.getMessage()).contains("error while reading file")) {
        return true;
      }
    }
    return false;
  }
}
