package org.coppice.connect;

import java.io.BufferedInputStream;
import java.io.BufferedOutputStream;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.AbstractList;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.TreeMap;
import java.util.zip.DeflaterOutputStream;
import java.util.zip.InflaterInputStream;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.api.java.UDF1;
import org.coppice.census.row.Frames;

/**
 * A UDF that compresses a block of a DataFrame's rows, so that one task can hold them all. It takes
 * a struct of one list, whose items are a row's place in the DataFrame and the row.
 */
public final class RowPacking implements UDF1<Row, byte[]> {
  private static final long serialVersionUID = 1L;

  /** A block starts with its first row's place, and its number of rows. */
  private static final int HEAD = Long.BYTES + Integer.BYTES;

  @Override
  public byte[] call(Row block) throws IOException {
    List<Row> rows = new ArrayList<>(block.<Row>getList(0));
    rows.sort(Comparator.comparingLong(row -> row.getLong(0)));
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    bytes.write(
        ByteBuffer.allocate(HEAD).putLong(rows.get(0).getLong(0)).putInt(rows.size()).array());
    try (DataOutputStream out =
        new DataOutputStream(new BufferedOutputStream(new DeflaterOutputStream(bytes)))) {
      for (Row placed : rows) {
        Row row = placed.getStruct(1);
        for (int column = 0; column < row.length(); column++) {
          byte[] text = Frames.text(row.get(column)).getBytes(StandardCharsets.UTF_8);
          out.writeInt(text.length);
          out.write(text);
        }
      }
    }
    return Part.ROWS.wrap(bytes.toByteArray());
  }

  private static int size(byte[] block) {
    return ByteBuffer.wrap(block).getInt(Long.BYTES);
  }

  /** The cells of each row, in the DataFrame's order. Only one block at a time is unpacked. */
  static List<String[]> rows(List<byte[]> blocks, int width) {
    NavigableMap<Integer, byte[]> byFirstRow = new TreeMap<>();
    int rows = 0;
    for (byte[] block :
        blocks.stream()
            .sorted(Comparator.comparingLong(each -> ByteBuffer.wrap(each).getLong()))
            .toList()) {
      byFirstRow.put(rows, block);
      rows += size(block);
    }
    int total = rows;
    return new AbstractList<>() {
      private int first;
      private List<String[]> open = List.of();

      @Override
      public String[] get(int row) {
        if (row < first || row >= first + open.size()) {
          Map.Entry<Integer, byte[]> block = Objects.requireNonNull(byFirstRow.floorEntry(row));
          first = block.getKey();
          open = unpack(block.getValue(), width);
        }
        return open.get(row - first);
      }

      @Override
      public int size() {
        return total;
      }
    };
  }

  private static List<String[]> unpack(byte[] block, int width) {
    List<String[]> rows = new ArrayList<>();
    try (DataInputStream in =
        new DataInputStream(
            new BufferedInputStream(
                new InflaterInputStream(
                    new ByteArrayInputStream(block, HEAD, block.length - HEAD))))) {
      while (rows.size() < size(block)) {
        String[] cells = new String[width];
        for (int column = 0; column < width; column++) {
          cells[column] = new String(in.readNBytes(in.readInt()), StandardCharsets.UTF_8);
        }
        rows.add(cells);
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return rows;
  }
}
