package org.coppice.site.raster;

import com.twelvemonkeys.imageio.metadata.tiff.Half;
import com.twelvemonkeys.imageio.metadata.tiff.TIFF;
import com.twelvemonkeys.imageio.plugins.tiff.TIFFImageReaderSpi;
import com.twelvemonkeys.imageio.stream.ByteArrayImageInputStream;
import java.awt.image.Raster;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.Arrays;
import javax.imageio.ImageReader;
import org.coppice.storage.InputLimits;

/**
 * The samples of one image in a TIFF, from its strips or tiles (TIFF 6.0, sections 3, 14, 15 and
 * 19). TwelveMonkeys' reader is made for pictures, and refuses many layouts that maps have, such as
 * 64-bit samples and Zstandard. So it decodes only JPEG and fax, and the rest is unpacked here.
 */
final class TiffImage {
  private static final int UNSIGNED = 1;
  private static final int SIGNED = 2;
  private static final int FLOAT = 3;
  private static final int HORIZONTAL = 2;
  private static final int FLOATING_POINT = 3;
  private static final int Y_CB_CR = 6;

  final int width;
  final int height;
  final int bands;

  private final TiffDirectory tags;
  private final int bits;
  private final int format;
  private final int compression;
  private final int predictor;
  private final boolean tiled;
  private final int blockWidth;
  private final int blockHeight;

  /** The bands that a block holds side by side: all, or one. */
  private final int interleaved;

  TiffImage(TiffDirectory tags, String path, InputLimits limits) throws IOException {
    this.tags = tags;
    width = tags.whole(TIFF.TAG_IMAGE_WIDTH, 0);
    height = tags.whole(TIFF.TAG_IMAGE_HEIGHT, 0);
    bands = tags.whole(TIFF.TAG_SAMPLES_PER_PIXEL, 1);
    bits = tags.whole(TIFF.TAG_BITS_PER_SAMPLE, 1);
    format = tags.whole(TIFF.TAG_SAMPLE_FORMAT, UNSIGNED);
    compression = tags.whole(TIFF.TAG_COMPRESSION, TiffCompression.NONE);
    predictor = TiffCompression.takesPredictor(compression) ? tags.whole(TIFF.TAG_PREDICTOR, 1) : 1;
    tiled = tags.whole(TIFF.TAG_TILE_WIDTH, 0) != 0;
    blockWidth = tiled ? tags.whole(TIFF.TAG_TILE_WIDTH, 0) : width;
    blockHeight =
        tiled
            ? tags.whole(TIFF.TAG_TILE_HEIGTH, 0)
            : Math.min(height, tags.whole(TIFF.TAG_ROWS_PER_STRIP, height));
    interleaved = tags.whole(TIFF.TAG_PLANAR_CONFIGURATION, 1) == 1 ? bands : 1;
    require(
        width > 0
            && height > 0
            && bands > 0
            && bands < 1 << 16
            && blockWidth > 0
            && blockHeight > 0,
        "it has no cells");
    limits.checkRaster(path, (double) width * height * bands);
    // A tile may overhang the image, and is decoded to its full width.
    limits.checkRaster(path, (double) blockWidth * Math.min(blockHeight, height) * bands);
    require(
        Arrays.stream(tags.numbers(TIFF.TAG_BITS_PER_SAMPLE)).allMatch(each -> each == bits)
            && Arrays.stream(tags.numbers(TIFF.TAG_SAMPLE_FORMAT)).allMatch(each -> each == format),
        "its bands are of different types");
    require(
        isFloat()
            ? bits == 16 || bits == 32 || bits == 64
            : (format == UNSIGNED || format == SIGNED) && bits > 0 && bits <= 64,
        "its values are of an unknown or complex type");
    require(
        predictor == 1 || (bits % 8 == 0 && predictor > 1 && predictor <= FLOATING_POINT),
        "it has an unknown predictor");
  }

  boolean isFloat() {
    return format == FLOAT;
  }

  /**
   * Each band's values, row by row from the top.
   *
   * @param absent the value in blocks that a sparse file leaves out
   */
  double[][] read(double absent) throws IOException {
    double[] offsets = tags.numbers(TIFF.TAG_TILE_OFFSETS);
    double[] sizes = tags.numbers(TIFF.TAG_TILE_BYTE_COUNTS);
    if (offsets.length == 0) {
      offsets = tags.numbers(TIFF.TAG_STRIP_OFFSETS);
      sizes = tags.numbers(TIFF.TAG_STRIP_BYTE_COUNTS);
    }
    int across = (width - 1) / blockWidth + 1;
    int down = (height - 1) / blockHeight + 1;
    int blocks = across * down * (bands / interleaved);
    require(offsets.length >= blocks && sizes.length >= blocks, "some of its blocks are missing");
    for (int k = 0; k < blocks; k++) {
      require(
          offsets[k] >= 0 && sizes[k] >= 0 && offsets[k] + sizes[k] <= tags.file().length,
          "it is cut off");
    }
    if (TiffCompression.isForPictures(compression)) {
      return picture();
    }
    require(
        tags.whole(TIFF.TAG_FILL_ORDER, 1) == 1
            && tags.whole(TIFF.TAG_PHOTOMETRIC_INTERPRETATION, 1) != Y_CB_CR,
        "it is stored as a fax or a photograph");
    double[][] values = new double[bands][width * height];
    Arrays.stream(values).forEach(band -> Arrays.fill(band, absent));
    for (int k = 0; k < blocks; k++) {
      if (sizes[k] > 0) {
        InputStream stored =
            new ByteArrayInputStream(tags.file(), (int) offsets[k], (int) sizes[k]);
        try (InputStream block = TiffCompression.decoded(compression, stored)) {
          int firstBand = k / (across * down);
          unpack(
              block, k % across * blockWidth, k / across % down * blockHeight, firstBand, values);
        }
      }
    }
    return values;
  }

  private void unpack(InputStream block, int left, int top, int firstBand, double[][] values)
      throws IOException {
    byte[] row = new byte[Math.toIntExact(((long) blockWidth * interleaved * bits + 7) / 8)];
    long[] words = new long[blockWidth * interleaved];
    for (int y = top; y < height && y - top < blockHeight; y++) {
      require(block.readNBytes(row, 0, row.length) == row.length, "a block ends too early");
      if (predictor == FLOATING_POINT) {
        fromBytePlanes(row, words);
      } else {
        fromRow(row, words);
      }
      for (int x = left; x < width && x - left < blockWidth; x++) {
        for (int band = 0; band < interleaved; band++) {
          values[firstBand + band][y * width + x] = value(words[(x - left) * interleaved + band]);
        }
      }
    }
  }

  /** Whole bytes are in the file's order. Other widths are packed from the highest bit. */
  private void fromRow(byte[] row, long[] words) {
    int size = bits / 8;
    // GDAL and libtiff store 24 bits against the file's order.
    boolean lowFirst = (tags.file()[0] == 'I') != (bits == 24);
    for (int k = 0; k < words.length; k++) {
      long word = 0;
      if (bits % 8 == 0) {
        for (int i = 0; i < size; i++) {
          word = (word << 8) | (row[k * size + (lowFirst ? size - 1 - i : i)] & 0xff);
        }
      } else {
        for (long bit = (long) k * bits; bit < (k + 1L) * bits; bit++) {
          word = (word << 1) | ((row[(int) (bit / 8)] >> (7 - bit % 8)) & 1);
        }
      }
      words[k] = predictor == HORIZONTAL && k >= interleaved ? word + words[k - interleaved] : word;
    }
  }

  /** Adobe's TIFF Technical Note 3: differences of bytes, with all the highest bytes first. */
  private void fromBytePlanes(byte[] row, long[] words) {
    for (int i = interleaved; i < row.length; i++) {
      row[i] = (byte) (row[i] + row[i - interleaved]);
    }
    Arrays.fill(words, 0);
    for (int i = 0; i < row.length; i++) {
      words[i % words.length] = (words[i % words.length] << 8) | (row[i] & 0xff);
    }
  }

  /** The number in a word's lowest bits. */
  private double value(long word) {
    int spare = Long.SIZE - bits;
    if (format == SIGNED) {
      return (double) ((word << spare) >> spare);
    }
    if (format == UNSIGNED) {
      long own = (word << spare) >>> spare;
      return own >= 0 ? (double) own : 2.0 * (double) ((own >>> 1) | (own & 1));
    }
    return switch (bits) {
      case 16 -> Half.shortBitsToFloat((short) word);
      case 32 -> Float.intBitsToFloat((int) word);
      default -> Double.longBitsToDouble(word);
    };
  }

  private double[][] picture() throws IOException {
    ImageReader reader = new TIFFImageReaderSpi().createReaderInstance(null);
    try {
      reader.setInput(new ByteArrayImageInputStream(tags.file()));
      Raster cells =
          tags.whole(TIFF.TAG_PHOTOMETRIC_INTERPRETATION, 1) == Y_CB_CR
              ? reader.read(tags.index()).getRaster()
              : reader.readRaster(tags.index(), null);
      double[][] values = new double[bands][width * height];
      for (int band = 0; band < bands; band++) {
        cells.getSamples(0, 0, width, height, band, values[band]);
      }
      return values;
    } finally {
      reader.dispose();
    }
  }

  private static void require(boolean condition, String otherwise) throws IOException {
    if (!condition) {
      throw new IOException(otherwise);
    }
  }
}
