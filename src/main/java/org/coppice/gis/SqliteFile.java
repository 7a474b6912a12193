package org.coppice.gis;

import java.nio.ByteBuffer;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/**
 * The rows of a SQLite database's tables, read straight from its pages (Database File Format,
 * sections 1.3, 1.6 and 2.1). SQLite's own driver needs a local file and native code, which cannot
 * be relocated, and would run whatever SQL a file's views hold.
 */
final class SqliteFile {
  static final String MAGIC = "SQLite format 3\0";

  private static final int FILE_HEADER = 100;
  private static final int INTERIOR = 5;
  private static final int LEAF = 13;

  /** The bytes of the serial types 0 to 9. */
  private static final int[] SIZES = {0, 1, 2, 3, 4, 6, 8, 8, 0, 0};

  /** A table and the page at which it starts. */
  record StoredTable(String name, int root, SqliteColumns columns) {}

  private final ByteBuffer file;
  private final int pageSize;
  private final int usable;
  private final Charset charset;
  private final List<List<@Nullable Object>> schema = new ArrayList<>();

  SqliteFile(byte[] bytes) {
    file = ByteBuffer.wrap(bytes);
    int size = Short.toUnsignedInt(file.getShort(16));
    pageSize = size == 1 ? 1 << 16 : size;
    if (pageSize < 512) {
      throw new IllegalStateException("its pages have no proper size");
    }
    usable = pageSize - Byte.toUnsignedInt(file.get(20));
    charset =
        switch (file.getInt(56)) {
          case 2 -> StandardCharsets.UTF_16LE;
          case 3 -> StandardCharsets.UTF_16BE;
          default -> StandardCharsets.UTF_8;
        };
    new Scan().of(1, (id, entry) -> schema.add(entry));
  }

  /** The table of this name; empty for a view. */
  Optional<StoredTable> table(String name) {
    // An entry has the type, name, table, root page and SQL.
    return schema.stream()
        .filter(entry -> "table".equals(entry.get(0)))
        .filter(entry -> name.equalsIgnoreCase(String.valueOf(entry.get(1))))
        .findFirst()
        .map(
            entry ->
                new StoredTable(
                    name,
                    Integer.parseInt(String.valueOf(entry.get(3))),
                    SqliteColumns.of(String.valueOf(entry.get(4)))));
  }

  /** Gives each row's id and values, which are Long, Double, String, byte[] or null. */
  void rows(StoredTable table, BiConsumer<Long, List<@Nullable Object>> take) {
    new Scan().of(table.root, (id, stored) -> take.accept(id, table.columns.row(id, stored)));
  }

  /** One walk through a table's b-tree, which visits no page and no byte twice. */
  private final class Scan {
    private final BitSet visited = new BitSet();
    private long bytes;

    void of(int root, BiConsumer<Long, List<@Nullable Object>> take) {
      Deque<Integer> waiting = new ArrayDeque<>(List.of(root));
      while (!waiting.isEmpty()) {
        int number = waiting.pop();
        ByteBuffer page = page(number);
        int header = number == 1 ? FILE_HEADER : 0;
        int cells = Short.toUnsignedInt(page.getShort(header + 3));
        if (page.get(header) == INTERIOR) {
          waiting.push(page.getInt(header + 8));
          for (int k = cells - 1; k >= 0; k--) {
            waiting.push(page.getInt(Short.toUnsignedInt(page.getShort(header + 12 + 2 * k))));
          }
        } else if (page.get(header) == LEAF) {
          for (int k = 0; k < cells; k++) {
            page.position(Short.toUnsignedInt(page.getShort(header + 8 + 2 * k)));
            long size = varint(page);
            long id = varint(page);
            take.accept(id, values(payload(page, size)));
          }
        } else {
          throw new IllegalStateException("a page is no part of a table with row ids");
        }
      }
    }

    private ByteBuffer page(int number) {
      if (number < 1 || (long) number * pageSize > file.limit() || visited.get(number)) {
        throw new IllegalStateException("a page is missing or used twice");
      }
      visited.set(number);
      return file.slice((number - 1) * pageSize, usable);
    }

    /** What does not fit on the leaf follows on a chain of overflow pages. */
    private ByteBuffer payload(ByteBuffer leaf, long size) {
      bytes += size;
      if (size < 1 || size > file.limit() || bytes > file.limit()) {
        throw new IllegalStateException("its rows are longer than the file");
      }
      int most = usable - 35;
      int least = (usable - 12) * 32 / 255 - 23;
      int rest = least + (int) (size - least) % (usable - 4);
      int local = size <= most ? (int) size : rest <= most ? rest : least;
      ByteBuffer payload = ByteBuffer.allocate((int) size).put(leaf.slice(leaf.position(), local));
      int next = payload.hasRemaining() ? leaf.getInt(leaf.position() + local) : 0;
      while (payload.hasRemaining()) {
        ByteBuffer overflow = page(next);
        next = overflow.getInt(0);
        payload.put(overflow.slice(4, Math.min(usable - 4, payload.remaining())));
      }
      return payload.flip();
    }
  }

  private List<@Nullable Object> values(ByteBuffer record) {
    int header = Math.toIntExact(varint(record));
    ByteBuffer body = record.slice(header, record.limit() - header);
    List<@Nullable Object> values = new ArrayList<>();
    while (record.position() < header) {
      values.add(value(Math.toIntExact(varint(record)), body));
    }
    return values;
  }

  private @Nullable Object value(int type, ByteBuffer body) {
    int size = type >= 12 ? (type - 12) / 2 : SIZES[type];
    if (size > body.remaining()) {
      throw new IllegalStateException("a value is longer than its row");
    }
    byte[] bytes = new byte[size];
    body.get(bytes);
    if (type >= 12) {
      return type % 2 == 0 ? bytes : new String(bytes, charset);
    }
    long whole = size > 0 && bytes[0] < 0 ? -1 : 0;
    for (byte next : bytes) {
      whole = (whole << 8) | Byte.toUnsignedInt(next);
    }
    return switch (type) {
      case 0 -> null;
      case 7 -> (Object) Double.longBitsToDouble(whole);
      case 9 -> (Object) 1L;
      default -> (Object) whole;
    };
  }

  /** Up to eight bytes of seven bits, and then one of eight. */
  private static long varint(ByteBuffer in) {
    long value = 0;
    for (int k = 0; k < 8; k++) {
      byte next = in.get();
      value = (value << 7) | (next & 0x7f);
      if (next >= 0) {
        return value;
      }
    }
    return (value << 8) | Byte.toUnsignedInt(in.get());
  }
}
