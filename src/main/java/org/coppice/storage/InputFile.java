package org.coppice.storage;

import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.Serializable;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.zip.GZIPInputStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipInputStream;
import org.coppice.base.BadInput;
import org.coppice.base.Wording;
import org.jspecify.annotations.Nullable;

/**
 * A stored file, or one file inside a zip archive. What it is comes from its first bytes and never
 * from its name.
 *
 * @param entry the name inside the archive, or null
 */
public record InputFile(
    String path, @Nullable String entry, InputFile.Format format, InputLimits limits)
    implements Serializable {
  /** How the file at the path is stored. */
  public enum Format {
    PLAIN,
    GZIP,
    ZIP,
    WORKBOOK,
    PARQUET
  }

  private static final Pattern CLUTTER =
      Pattern.compile("(.*/)?([._][^/]*|__MACOSX/.*|)", Pattern.DOTALL);
  private static final int MAX_ENTRIES = 10_000;

  /** Formats that users may bring and we do not read, by their first bytes. */
  private static final Map<String, String> FOREIGN =
      Map.of(
          "\u00d0\u00cf\u0011\u00e0",
          "an old or locked Excel workbook",
          "\u0000\u0000'\n",
          "a shapefile",
          "SQLite f",
          "a SQLite or GeoPackage database",
          "%PDF",
          "a PDF document",
          "RDX",
          "an R data file",
          "X\n\u0000\u0000",
          "an R data file",
          "BZh9",
          "a bzip2 archive",
          "\u00fd7zXZ",
          "an xz archive",
          "7z\u00bc\u00af",
          "a 7-Zip archive",
          "Rar!",
          "a RAR archive");

  /** The file itself, or the files in it if it is an archive. */
  public static List<InputFile> in(Storage storage, String path, InputLimits limits) {
    Format format = format(storage, path);
    if (format != Format.ZIP) {
      return List.of(new InputFile(path, null, format, limits));
    }
    List<InputFile> members = new ArrayList<>();
    long bytes = 0;
    try (ZipInputStream zip = new ZipInputStream(storage.open(path), StandardCharsets.ISO_8859_1)) {
      InputStream all = new Guarded(zip, path, limits);
      for (ZipEntry entry = zip.getNextEntry(); entry != null; entry = zip.getNextEntry()) {
        checkSize(path, entry.getSize(), limits);
        bytes += all.transferTo(OutputStream.nullOutputStream());
        if (!CLUTTER.matcher(entry.getName()).matches() && members.size() < MAX_ENTRIES) {
          members.add(new InputFile(path, entry.getName(), format, limits));
        }
      }
    } catch (IOException | IllegalArgumentException e) {
      throw damaged(path, e);
    }
    if (members.isEmpty()) {
      throw new BadInput(
          path + " is a zip archive with no file in it, or is cut off. Copy or save it again.");
    }
    if (members.stream().anyMatch(member -> "xl/workbook.xml".equals(member.entry))) {
      InputLimits.checkMemory(path, (double) bytes);
      return List.of(new InputFile(path, null, Format.WORKBOOK, limits));
    }
    if (members.stream().anyMatch(member -> "content.xml".equals(member.entry))) {
      throw new BadInput(path + " is an OpenDocument file. Save it as CSV or xlsx.");
    }
    return members;
  }

  /** The one file that the path holds. */
  public static InputFile only(Storage storage, String path, InputLimits limits) {
    return only(path, in(storage, path, limits));
  }

  /** The one file among these of the path. */
  public static InputFile only(String path, List<InputFile> members) {
    if (members.size() > 1) {
      throw new BadInput(
          path
              + " holds several files: "
              + Wording.list(members.stream().map(InputFile::label).toList())
              + ". Unzip it and name one.");
    }
    return members.get(0);
  }

  /** The format by the first bytes alone, to which a workbook is a zip archive. */
  public static Format format(Storage storage, String path) {
    try (InputStream in = storage.open(path)) {
      String start = new String(in.readNBytes(4), StandardCharsets.ISO_8859_1);
      if (start.startsWith("\u001f\u008b")) {
        return Format.GZIP;
      }
      if (start.equals("PAR1")) {
        return Format.PARQUET;
      }
      return start.equals("PK\u0003\u0004") || start.equals("PK\u0005\u0006")
          ? Format.ZIP
          : Format.PLAIN;
    } catch (IOException e) {
      throw Storage.unreadable(path, e);
    }
  }

  /** What a file that starts so is, if it is known and we do not read it. */
  static Optional<String> foreign(byte[] start) {
    String text = new String(start, StandardCharsets.ISO_8859_1);
    return FOREIGN.keySet().stream().filter(text::startsWith).findFirst().map(FOREIGN::get);
  }

  /** Its name in messages. */
  public String label() {
    return entry == null ? path : path + " (" + entry + ")";
  }

  /** Its bytes, unzipped. */
  public InputStream open(Storage storage) {
    InputStream stored = storage.open(path);
    try {
      try {
        if (format == Format.GZIP) {
          // GZIPInputStream takes available() == 0 for the end of a file of several members.
          return new Guarded(
              new GZIPInputStream(
                  new FilterInputStream(stored) {
                    @Override
                    public int available() {
                      return 1;
                    }
                  },
                  1 << 16),
              path,
              limits);
        }
        if (format != Format.ZIP) {
          return stored;
        }
        ZipInputStream zip = new ZipInputStream(stored, StandardCharsets.ISO_8859_1);
        for (ZipEntry next = zip.getNextEntry(); next != null; next = zip.getNextEntry()) {
          if (next.getName().equals(entry)) {
            return new Guarded(zip, path, limits);
          }
        }
        throw new IOException("it has changed");
      } catch (IOException e) {
        stored.close();
        throw e;
      }
    } catch (IOException e) {
      throw damaged(path, e);
    }
  }

  /** Its size unzipped, or some number above {@code most}. */
  public long size(Storage storage, long most) {
    if (format != Format.GZIP && format != Format.ZIP) {
      return storage.size(path);
    }
    try (InputStream in = open(storage)) {
      byte[] buffer = new byte[1 << 16];
      long size = 0;
      for (int read = 0; read >= 0 && size <= most; read = in.read(buffer)) {
        size += read;
      }
      return size;
    } catch (IOException e) {
      throw damaged(path, e);
    }
  }

  /** All its bytes, unzipped. */
  public byte[] bytes(Storage storage) {
    long size = size(storage, Runtime.getRuntime().maxMemory() / 8);
    InputLimits.checkMemory(
        label(), size > Integer.MAX_VALUE / 2 ? Double.POSITIVE_INFINITY : 4.0 * size);
    try (InputStream in = open(storage)) {
      return in.readAllBytes();
    } catch (IOException e) {
      throw damaged(path, e);
    }
  }

  /** The error for what a reader has thrown. */
  public static BadInput damaged(String path, Exception cause) {
    if (cause instanceof BadInput known) {
      return known;
    }
    return new BadInput(
        path
            + " is cut off or damaged ("
            + Wording.brief(Objects.requireNonNullElse(cause.getMessage(), "it ends too early"))
            + "). Copy or save it again.",
        cause);
  }

  private static void checkSize(String path, long bytes, InputLimits limits) {
    if (bytes > limits.unzippedBytes()) {
      throw InputLimits.past(
          path,
          limits.unzippedBytes(),
          "bytes when unzipped",
          "unzipped_megabytes",
          "Unzip it yourself");
    }
  }

  /** Stops at the limit on unzipped bytes. */
  private static final class Guarded extends FilterInputStream {
    private final String path;
    private final InputLimits limits;
    private long count;

    Guarded(InputStream in, String path, InputLimits limits) {
      super(in);
      this.path = path;
      this.limits = limits;
    }

    @Override
    public int read(byte[] buffer, int offset, int length) throws IOException {
      int read = in.read(buffer, offset, length);
      count += Math.max(0, read);
      checkSize(path, count, limits);
      return read;
    }
  }
}
