package org.coppice.site.raster;

import com.twelvemonkeys.imageio.metadata.CompoundDirectory;
import com.twelvemonkeys.imageio.metadata.Directory;
import com.twelvemonkeys.imageio.metadata.Entry;
import com.twelvemonkeys.imageio.metadata.tiff.TIFFReader;
import com.twelvemonkeys.imageio.stream.ByteArrayImageInputStream;
import java.io.IOException;
import java.lang.reflect.Array;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The tags of one image in a TIFF or BigTIFF file (TIFF 6.0, section 2).
 *
 * @param index its place among the file's images
 */
record TiffDirectory(byte[] file, int index, Directory tags) {
  /** The main image, and then any masks and overviews. */
  static List<TiffDirectory> all(byte[] file) throws IOException {
    CompoundDirectory images =
        (CompoundDirectory) new TIFFReader().read(new ByteArrayImageInputStream(file));
    if (images.directoryCount() == 0) {
      throw new IOException("it has no image");
    }
    return IntStream.range(0, images.directoryCount())
        .mapToObj(k -> new TiffDirectory(file, k, images.getDirectory(k)))
        .toList();
  }

  /** A tag's numbers; none if it is absent. */
  double[] numbers(int tag) {
    Object value = value(tag);
    if (value instanceof Number number) {
      return new double[] {number.doubleValue()};
    }
    return value instanceof String
        ? new double[0]
        : IntStream.range(0, Array.getLength(value))
            .mapToDouble(k -> ((Number) Array.get(value, k)).doubleValue())
            .toArray();
  }

  /** A tag's first number, which is at most the largest int. */
  int whole(int tag, int standard) {
    double[] numbers = numbers(tag);
    return numbers.length == 0 ? standard : (int) numbers[0];
  }

  /** A tag's text; empty if it is absent. */
  String text(int tag) {
    return value(tag).toString().replace('\0', ' ').strip();
  }

  private Object value(int tag) {
    Entry entry = tags.getEntryById(tag);
    Object value = entry == null ? "" : entry.getValue();
    if (value instanceof Exception) {
      throw new IllegalStateException("a tag lies beyond its end");
    }
    return value;
  }
}
