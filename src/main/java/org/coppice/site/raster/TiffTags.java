package org.coppice.site.raster;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import mil.nga.tiff.FieldTagType;
import org.coppice.base.BadInput;

/**
 * Makes a TIFF's first directory safe for the reader, which follows a loop of directories for ever
 * and fails on tags that it does not know (TIFF 6.0, section 2).
 */
final class TiffTags {
  private static final int ENTRY = 12;
  private static final int BIG_TIFF = 43;

  private TiffTags() {}

  /** Drops unknown tags and all later images, such as overviews, in place. */
  static void check(byte[] bytes, String path) {
    ByteBuffer file =
        ByteBuffer.wrap(bytes)
            .order(bytes[0] == 'I' ? ByteOrder.LITTLE_ENDIAN : ByteOrder.BIG_ENDIAN);
    if (file.getShort(2) == BIG_TIFF) {
      throw new BadInput(
          path
              + " is a BigTIFF. Crop it to the plot and save it as a plain GeoTIFF (gdal_translate -co BIGTIFF=NO).");
    }
    int directory = file.getInt(4);
    int count = Short.toUnsignedInt(file.getShort(directory));
    int kept = 0;
    for (int i = 0; i < count; i++) {
      int at = directory + 2 + i * ENTRY;
      if (Integer.toUnsignedLong(file.getInt(at + 4)) > bytes.length) {
        throw new IllegalArgumentException("a tag is longer than the file");
      }
      if (FieldTagType.getById(Short.toUnsignedInt(file.getShort(at))) != null) {
        System.arraycopy(bytes, at, bytes, directory + 2 + kept++ * ENTRY, ENTRY);
      }
    }
    file.putShort(directory, (short) kept).putInt(directory + 2 + kept * ENTRY, 0);
  }
}
