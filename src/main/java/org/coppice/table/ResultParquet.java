package org.coppice.table;

import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.apache.parquet.column.page.PageReadStore;
import org.apache.parquet.example.data.Group;
import org.apache.parquet.example.data.simple.SimpleGroup;
import org.apache.parquet.example.data.simple.convert.GroupRecordConverter;
import org.apache.parquet.hadoop.ParquetFileReader;
import org.apache.parquet.hadoop.ParquetWriter;
import org.apache.parquet.hadoop.example.ExampleParquetWriter;
import org.apache.parquet.hadoop.metadata.CompressionCodecName;
import org.apache.parquet.hadoop.util.HadoopInputFile;
import org.apache.parquet.io.ColumnIOFactory;
import org.apache.parquet.io.OutputFile;
import org.apache.parquet.io.PositionOutputStream;
import org.apache.parquet.io.RecordReader;
import org.apache.parquet.schema.LogicalTypeAnnotation;
import org.apache.parquet.schema.MessageType;
import org.apache.parquet.schema.PrimitiveType.PrimitiveTypeName;
import org.apache.parquet.schema.Type;
import org.apache.parquet.schema.Types;
import org.coppice.base.Numbers;
import org.coppice.storage.Storage;
import org.jspecify.annotations.Nullable;

/** Result tables as Parquet, one file each, without a Spark job. */
public final class ResultParquet {
  private ResultParquet() {}

  public static void write(Table table, OutputStream out) throws IOException {
    List<Column> columns = table.columns();
    MessageType schema =
        new MessageType("coppice", columns.stream().map(ResultParquet::type).toList());
    try (ParquetWriter<Group> writer =
        ExampleParquetWriter.builder(new Sink(out))
            .withType(schema)
            .withCompressionCodec(CompressionCodecName.SNAPPY)
            .build()) {
      table.forEach(
          row -> {
            Group group = new SimpleGroup(schema);
            for (int i = 0; i < row.length; i++) {
              add(group, i, columns.get(i).type(), row[i]);
            }
            try {
              writer.write(group);
            } catch (IOException e) {
              throw new UncheckedIOException(e);
            }
          });
    }
  }

  /** Gives the header and then each row, as the text that CSV would have. */
  public static void read(Storage storage, String path, Consumer<String[]> lines)
      throws IOException {
    try (ParquetFileReader reader =
        ParquetFileReader.open(
            HadoopInputFile.fromStatus(
                storage.status(storage.declare(path)), storage.configuration()))) {
      MessageType schema = reader.getFileMetaData().getSchema();
      lines.accept(
          schema.getFields().stream()
              .map(field -> ResultCsv.escape(field.getName()))
              .toArray(String[]::new));
      for (PageReadStore pages = reader.readNextRowGroup();
          pages != null;
          pages = reader.readNextRowGroup()) {
        RecordReader<Group> rows =
            new ColumnIOFactory()
                .getColumnIO(schema)
                .getRecordReader(pages, new GroupRecordConverter(schema));
        for (long row = 0; row < pages.getRowCount(); row++) {
          Group group = rows.read();
          lines.accept(
              IntStream.range(0, schema.getFieldCount())
                  .mapToObj(i -> text(group, i))
                  .toArray(String[]::new));
        }
      }
    }
  }

  private static Type type(Column column) {
    return switch (column.type()) {
      case TEXT ->
          Types.optional(PrimitiveTypeName.BINARY)
              .as(LogicalTypeAnnotation.stringType())
              .named(column.name());
      case NUMBER, EXACT -> Types.optional(PrimitiveTypeName.DOUBLE).named(column.name());
      case WHOLE -> Types.optional(PrimitiveTypeName.INT64).named(column.name());
      case FLAG -> Types.optional(PrimitiveTypeName.BOOLEAN).named(column.name());
    };
  }

  private static void add(Group group, int field, Column.Type type, @Nullable Object value) {
    if (value == null
        || "".equals(value)
        || (value instanceof Double number && !Double.isFinite(number))) {
      return;
    }
    switch (type) {
      case TEXT -> group.add(field, value.toString());
      case NUMBER, EXACT -> group.add(field, ((Number) value).doubleValue());
      case WHOLE -> group.add(field, ((Number) value).longValue());
      case FLAG -> group.add(field, Boolean.parseBoolean(value.toString()));
    }
  }

  private static String text(Group group, int field) {
    if (group.getFieldRepetitionCount(field) == 0) {
      return "";
    }
    return group.getType().getType(field).asPrimitiveType().getPrimitiveTypeName()
            == PrimitiveTypeName.DOUBLE
        ? Numbers.exact(group.getDouble(field, 0))
        : ResultCsv.escape(group.getValueToString(field, 0));
  }

  /** A stream as the file that Parquet's writer wants. The stream's owner closes it. */
  private static final class Sink extends PositionOutputStream implements OutputFile {
    private final OutputStream out;
    private long position;

    Sink(OutputStream out) {
      this.out = out;
    }

    @Override
    public void write(int value) throws IOException {
      out.write(value);
      position++;
    }

    @Override
    public void write(byte[] bytes, int offset, int length) throws IOException {
      out.write(bytes, offset, length);
      position += length;
    }

    @Override
    public long getPos() {
      return position;
    }

    @Override
    public PositionOutputStream create(long blockSize) {
      return this;
    }

    @Override
    public PositionOutputStream createOrOverwrite(long blockSize) {
      return this;
    }

    @Override
    public boolean supportsBlockSize() {
      return false;
    }

    @Override
    public long defaultBlockSize() {
      return 0;
    }
  }
}
