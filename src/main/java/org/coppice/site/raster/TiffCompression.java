package org.coppice.site.raster;

import com.github.luben.zstd.ZstdInputStreamNoFinalizer;
import com.twelvemonkeys.io.enc.DecoderStream;
import com.twelvemonkeys.io.enc.PackBitsDecoder;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteOrder;
import java.util.zip.InflaterInputStream;
import org.apache.commons.compress.compressors.lzw.LZWInputStream;
import org.tukaani.xz.XZInputStream;

/** The values of a TIFF's Compression tag, and their decoders, most of which come with Spark. */
final class TiffCompression {
  static final int NONE = 1;
  private static final int LZW = 5;
  private static final int DEFLATE = 8;
  private static final int PACK_BITS = 32773;
  private static final int OLD_DEFLATE = 32946;
  private static final int LERC = 34887;
  private static final int LZMA = 34925;
  private static final int ZSTD = 50000;
  private static final int WEBP = 50001;

  /** In KiB. The highest preset needs 65 MiB. */
  private static final int LZMA_MEMORY = 128 << 10;

  private TiffCompression() {}

  /** Whether it codes pictures and not bytes, as the three fax codes and JPEG do. */
  static boolean isForPictures(int code) {
    return (code >= 2 && code <= 4) || code == 7;
  }

  static boolean takesPredictor(int code) {
    return code != NONE && code != PACK_BITS;
  }

  static InputStream decoded(int code, InputStream block) throws IOException {
    return switch (code) {
      case NONE -> block;
      case LZW -> new Lzw(block);
      case DEFLATE, OLD_DEFLATE -> new InflaterInputStream(block);
      case PACK_BITS -> new DecoderStream(block, new PackBitsDecoder());
      case LZMA -> new XZInputStream(block, LZMA_MEMORY);
      case ZSTD -> new ZstdInputStreamNoFinalizer(block);
      case LERC -> throw new IOException("it is compressed with LERC");
      case WEBP -> throw new IOException("it is compressed with WebP");
      default -> throw new IOException("it has the compression " + code);
    };
  }

  /** TIFF's dialect of LZW, whose codes widen one entry early (TIFF 6.0, section 13). */
  private static final class Lzw extends LZWInputStream {
    private static final int WIDEST = 12;
    private static final int CLEAR = 256;
    private static final int END = 257;

    Lzw(InputStream block) {
      super(block, ByteOrder.BIG_ENDIAN);
      setClearCode(DEFAULT_CODE_SIZE);
      initializeTables(WIDEST);
      setTableSize(END + 1);
    }

    @Override
    protected int addEntry(int previous, byte next) {
      int entry = addEntry(previous, next, 1 << WIDEST);
      if (getTableSize() + 1 >= 1 << getCodeSize() && getCodeSize() < WIDEST) {
        incrementCodeSize();
      }
      return entry;
    }

    @Override
    protected int decompressNextSymbol() throws IOException {
      int code = readNextCode();
      boolean fresh = false;
      for (; code == CLEAR; code = readNextCode()) {
        setTableSize(END + 1);
        resetCodeSize();
        resetPreviousCode();
        fresh = true;
      }
      if (code < 0 || code == END) {
        return -1;
      }
      if (code > getTableSize() || (fresh && code > END)) {
        throw new IOException("its LZW codes are damaged");
      }
      boolean unfinished = code == getTableSize();
      if (unfinished) {
        addRepeatOfPreviousCode();
      }
      return expandCodeToOutputStack(code, unfinished);
    }
  }
}
