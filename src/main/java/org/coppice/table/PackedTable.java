package org.coppice.table;

import java.io.BufferedInputStream;
import java.io.BufferedOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.Serializable;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.stream.Stream;
import org.coppice.storage.PackedBytes;
import org.jspecify.annotations.Nullable;

/** A result table as compressed bytes, to be sent from a task or saved. It keeps every bit. */
public record PackedTable(String name, List<Column> columns, PackedBytes rows)
    implements Serializable {
  public static PackedTable of(Table table) {
    List<Column> columns = table.columns();
    return new PackedTable(
        table.name(),
        columns,
        PackedBytes.of(
            bytes -> {
              DataOutputStream out = new DataOutputStream(new BufferedOutputStream(bytes));
              table.forEach(row -> write(columns, row, out));
              out.writeBoolean(false);
              out.flush();
            }));
  }

  /** The table, whose rows are unpacked each time that it is read. */
  public Table table() {
    return new Table(
        name,
        columns,
        () -> {
          DataInputStream in = new DataInputStream(new BufferedInputStream(rows.open()));
          return Stream.<@Nullable Object[]>generate(() -> read(in))
              .takeWhile(row -> row.length > 0)
              .iterator();
        });
  }

  private static void write(List<Column> columns, @Nullable Object[] row, DataOutputStream out) {
    try {
      out.writeBoolean(true);
      for (int i = 0; i < row.length; i++) {
        Object cell = row[i];
        out.writeBoolean(cell != null);
        if (cell != null) {
          switch (columns.get(i).type()) {
            case TEXT -> {
              byte[] text = cell.toString().getBytes(StandardCharsets.UTF_8);
              out.writeInt(text.length);
              out.write(text);
            }
            case NUMBER, EXACT -> out.writeDouble(((Number) cell).doubleValue());
            case WHOLE -> out.writeLong(((Number) cell).longValue());
            case FLAG -> out.writeBoolean((Boolean) cell);
          }
        }
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** The next row, or one without cells after the last. */
  private @Nullable Object[] read(DataInputStream in) {
    try {
      @Nullable Object[] row = new Object[in.readBoolean() ? columns.size() : 0];
      if (row.length == 0) {
        in.close();
      }
      for (int i = 0; i < row.length; i++) {
        if (in.readBoolean()) {
          row[i] =
              switch (columns.get(i).type()) {
                case TEXT -> new String(in.readNBytes(in.readInt()), StandardCharsets.UTF_8);
                case NUMBER, EXACT -> in.readDouble();
                case WHOLE -> in.readLong();
                case FLAG -> in.readBoolean();
              };
        }
      }
      return row;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
