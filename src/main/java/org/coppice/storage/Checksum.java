package org.coppice.storage;

import java.io.IOException;
import java.io.OutputStream;
import java.io.Serializable;
import java.nio.charset.StandardCharsets;
import java.security.DigestOutputStream;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.HexFormat;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.apache.commons.io.output.CountingOutputStream;

/**
 * The checksum of an input or a result, which tells a rerun whether it has changed.
 *
 * @param value {@code sha256:} and the digest of the bytes. For several files, the digest of their
 *     names and digests. For inputs too large to read twice, {@code stamp:} and the digest of their
 *     names, sizes and times
 */
public record Checksum(long bytes, String value) implements Serializable {
  private static final long LARGEST_READ = 4L << 30;

  /** The checksum of a file with its sidecars, a folder or a wildcard. It may be absent. */
  public static Checksum of(Storage storage, String uri) {
    return of(storage, uri, storage.leaves(uri, storage.find(uri)));
  }

  /** The same, given the files that are there. */
  static Checksum of(Storage storage, String uri, List<FileEntry> files) {
    Checksum own = alone(storage, uri, files);
    StringBuilder sidecars = new StringBuilder();
    Sidecars.of(storage, uri)
        .forEach(
            (ending, path) -> sidecars.append("\n" + ending + " " + alone(storage, path).value));
    return sidecars.isEmpty()
        ? own
        : new Checksum(own.bytes, "sha256:" + digest(own.value + sidecars));
  }

  private static Checksum alone(Storage storage, String uri) {
    return alone(storage, uri, storage.leaves(uri, storage.find(uri)));
  }

  private static Checksum alone(Storage storage, String uri, List<FileEntry> files) {
    long bytes = files.stream().mapToLong(FileEntry::bytes).sum();
    if (bytes > LARGEST_READ) {
      return new Checksum(
          bytes, "stamp:" + digest(uri, files, file -> file.bytes() + " " + file.modified()));
    }
    Function<FileEntry, String> contents = file -> digest(storage, file.uri());
    boolean single = files.size() == 1 && files.get(0).uri().equals(uri);
    return new Checksum(
        bytes, "sha256:" + (single ? contents.apply(files.get(0)) : digest(uri, files, contents)));
  }

  /** Writes a file, and gives its checksum without reading it back. */
  public static Checksum write(Storage storage, String path, Storage.Content content) {
    MessageDigest digest = sha256();
    long[] bytes = {0};
    storage.write(
        path,
        out -> {
          CountingOutputStream counted =
              new CountingOutputStream(new DigestOutputStream(out, digest));
          content.writeTo(counted);
          bytes[0] = counted.getByteCount();
        });
    return new Checksum(bytes[0], "sha256:" + HexFormat.of().formatHex(digest.digest()));
  }

  /** Whether a file of this size is the one that was written. A huge one is judged by its size. */
  public boolean isOf(Storage storage, String file, long size) {
    return size == bytes
        && (size > LARGEST_READ || value.equals("sha256:" + digest(storage, file)));
  }

  public static String digest(String text) {
    return HexFormat.of().formatHex(sha256().digest(text.getBytes(StandardCharsets.UTF_8)));
  }

  /** A folder's name may hold a column's value, so it counts as part of a file's name. */
  private static String digest(
      String uri, List<FileEntry> files, Function<FileEntry, String> describe) {
    return digest(
        files.stream()
            .map(file -> Storage.below(uri, file.uri()) + " " + describe.apply(file))
            .collect(Collectors.joining("\n")));
  }

  private static String digest(Storage storage, String file) {
    MessageDigest digest = sha256();
    try {
      storage
          .forgetful()
          .content(file)
          .writeTo(new DigestOutputStream(OutputStream.nullOutputStream(), digest));
    } catch (IOException e) {
      throw Storage.unreadable(file, e);
    }
    return HexFormat.of().formatHex(digest.digest());
  }

  private static MessageDigest sha256() {
    try {
      return MessageDigest.getInstance("SHA-256");
    } catch (NoSuchAlgorithmException e) {
      throw new IllegalStateException(e);
    }
  }
}
