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

/**
 * The checksum of an input, which tells a rerun whether it has changed.
 *
 * @param value {@code sha256:} and the digest of the bytes. For several files, the digest of their
 *     names and digests. For inputs too large to read twice, {@code stamp:} and the digest of their
 *     names, sizes and times
 */
public record Checksum(long bytes, String value) implements Serializable {
  private static final long LARGEST_READ = 4L << 30;

  /** The checksum of a file with its sidecars, a folder or a wildcard. It may be absent. */
  public static Checksum of(Storage storage, String uri) {
    Checksum own = alone(storage, uri);
    StringBuilder sidecars = new StringBuilder();
    Sidecars.of(storage, uri)
        .forEach(
            (ending, path) -> sidecars.append("\n" + ending + " " + alone(storage, path).value));
    return sidecars.isEmpty()
        ? own
        : new Checksum(own.bytes, "sha256:" + digest(own.value + sidecars));
  }

  private static Checksum alone(Storage storage, String uri) {
    List<FileStore.Entry> files = storage.files(uri).stream().map(storage::entry).toList();
    long bytes = files.stream().mapToLong(FileStore.Entry::bytes).sum();
    if (bytes > LARGEST_READ) {
      return new Checksum(
          bytes, "stamp:" + digest(uri, files, file -> file.bytes() + " " + file.modified()));
    }
    Function<FileStore.Entry, String> contents = file -> digest(storage, file.uri());
    boolean single = files.size() == 1 && files.get(0).uri().equals(uri);
    return new Checksum(
        bytes, "sha256:" + (single ? contents.apply(files.get(0)) : digest(uri, files, contents)));
  }

  public static String digest(String text) {
    return HexFormat.of().formatHex(sha256().digest(text.getBytes(StandardCharsets.UTF_8)));
  }

  /** A folder's name may hold a column's value, so it counts as part of a file's name. */
  private static String digest(
      String uri, List<FileStore.Entry> files, Function<FileStore.Entry, String> describe) {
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
