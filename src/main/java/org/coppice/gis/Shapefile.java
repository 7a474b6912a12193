package org.coppice.gis;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.coppice.base.BadInput;
import org.coppice.base.Numbers;
import org.coppice.storage.InputFile;
import org.coppice.storage.Sidecars;
import org.coppice.storage.Storage;
import org.coppice.storage.TextLines;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Geometry;

/**
 * An ESRI shapefile (ESRI Shapefile Technical Description, 1998), with whichever of its .dbf, .shx,
 * .prj and .cpg are beside it. Heights and measures are passed over.
 */
final class Shapefile {
  /** The file code, 9994. */
  static final String MAGIC = "\0\0'\n";

  private static final int HEADER = 100;
  private static final int RECORD_HEADER = 8;

  /** A record's type and bounding box. */
  private static final int BEFORE_COUNTS = 36;

  private Shapefile() {}

  static FeatureLayer read(
      Storage storage, InputFile file, List<InputFile> members, @Nullable String encoding) {
    Function<String, Optional<InputFile>> beside =
        ending -> Sidecars.of(storage, file, members, ending);
    Function<String, String> text =
        ending -> beside.apply(ending).map(each -> TextLines.text(storage, each)).orElse("");
    ByteBuffer shapes = ByteBuffer.wrap(file.bytes(storage));
    int[] starts =
        beside
            .apply(".shx")
            .map(index -> indexed(ByteBuffer.wrap(index.bytes(storage))))
            .orElseGet(() -> inTurn(shapes));
    String codePage = encoding != null ? encoding : text.apply(".cpg");
    DbaseTable table =
        beside
            .apply(".dbf")
            .map(each -> new DbaseTable(each.label(), each.bytes(storage), codePage))
            .orElse(null);
    if (table != null && table.size() != starts.length) {
      throw new BadInput(
          file.label()
              + " has "
              + Numbers.count(starts.length)
              + " shapes, and its .dbf "
              + Numbers.count(table.size())
              + " rows, so they cannot be matched. Export the layer again.");
    }
    List<String> fields = table == null ? List.of() : table.names();
    FeatureLayer.checkMemory(file.label(), starts.length, fields.size());
    Rings rings = new Rings(file.label());
    List<FeatureLayer.Feature> features = new ArrayList<>();
    long used = 0;
    for (int k = 0; k < starts.length; k++) {
      if (table == null || !table.isDeleted(k)) {
        ByteBuffer record =
            shapes
                .slice(starts[k] + RECORD_HEADER, 2 * shapes.getInt(starts[k] + 4))
                .order(ByteOrder.LITTLE_ENDIAN);
        used += record.limit();
        if (used > shapes.limit() || starts[k] < HEADER) {
          throw new IllegalStateException("its records overlap");
        }
        features.add(
            new FeatureLayer.Feature(
                k + 1L, parts(record, rings), table == null ? new String[0] : table.row(k)));
      }
    }
    return new FeatureLayer(file.label(), "", Crs.parse(text.apply(".prj")), fields, features);
  }

  /** Where the records start by the index, which alone knows those that an edit has replaced. */
  private static int[] indexed(ByteBuffer index) {
    return IntStream.range(0, (length(index) - HEADER) / RECORD_HEADER)
        .map(k -> 2 * index.getInt(HEADER + k * RECORD_HEADER))
        .toArray();
  }

  private static int[] inTurn(ByteBuffer shapes) {
    int end = length(shapes);
    IntStream.Builder starts = IntStream.builder();
    for (long at = HEADER; at < end; ) {
      starts.add((int) at);
      at += RECORD_HEADER + 2 * Integer.toUnsignedLong(shapes.getInt((int) at + 4));
    }
    return starts.build().toArray();
  }

  /** Lengths and offsets are counted in words of two bytes. */
  private static int length(ByteBuffer file) {
    long bytes = 2L * file.getInt(24);
    if (bytes < HEADER || bytes > file.limit()) {
      throw new IllegalStateException("it is not as long as its header says");
    }
    return (int) bytes;
  }

  /** The types with heights are 10 higher, and those with measures 20. */
  private static List<Geometry> parts(ByteBuffer record, Rings rings) {
    int type = record.getInt(0);
    return switch (type) {
      case 0 -> List.of();
      case 1, 11, 21 -> Rings.point(corners(record, 4, 0, 1).get(0));
      case 8, 18, 28 ->
          corners(record, BEFORE_COUNTS + 4, 0, record.getInt(BEFORE_COUNTS)).stream()
              .flatMap(at -> Rings.point(at).stream())
              .toList();
      case 3, 13, 23 -> paths(record).stream().flatMap(path -> rings.line(path).stream()).toList();
      case 5, 15, 25 -> rings.nested(paths(record), true);
      default ->
          throw new BadInput(
              rings.place()
                  + " has a shape of type "
                  + type
                  + ", which is no point, line or polygon. Export the layer again as one of these.");
    };
  }

  private static List<List<Coordinate>> paths(ByteBuffer record) {
    int count = record.getInt(BEFORE_COUNTS);
    int points = record.getInt(BEFORE_COUNTS + 4);
    int firsts = BEFORE_COUNTS + 8;
    List<List<Coordinate>> paths = new ArrayList<>();
    for (int k = 0; k < count; k++) {
      int end = k + 1 < count ? record.getInt(firsts + 4 * (k + 1)) : points;
      paths.add(corners(record, firsts + 4 * count, record.getInt(firsts + 4 * k), end));
    }
    return paths;
  }

  private static List<Coordinate> corners(ByteBuffer record, int start, int from, int to) {
    if (from < 0 || to < from || start + 16L * to > record.limit()) {
      throw new IllegalStateException("a shape has fewer corners than it says");
    }
    return IntStream.range(from, to)
        .map(k -> start + 16 * k)
        .mapToObj(at -> new Coordinate(record.getDouble(at), record.getDouble(at + 8)))
        .toList();
  }
}
