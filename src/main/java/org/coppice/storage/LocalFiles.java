package org.coppice.storage;

import java.io.BufferedOutputStream;
import java.io.File;
import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** The local disk without Hadoop, whose start takes longer than a small analysis. */
final class LocalFiles implements FileStore {
  private static final String PREFIX = "file:";

  /** A path with a host, or with a scheme other than a plain {@code file:}. */
  private static final Pattern ELSEWHERE =
      Pattern.compile("(?!file:(///|/(?!/)))([A-Za-z][A-Za-z0-9+.-]+:/|//).*", Pattern.DOTALL);

  /** Whether the path is a local one, given that the default file system is the local one. */
  static boolean serves(String path) {
    return File.separatorChar == '/' && !path.isEmpty() && !ELSEWHERE.matcher(path).matches();
  }

  private static Path at(String path) {
    return Path.of(path.startsWith(PREFIX) ? path.substring(PREFIX.length()) : path)
        .toAbsolutePath()
        .normalize();
  }

  @Override
  public String qualify(String path) {
    return PREFIX + at(path);
  }

  @Override
  public Optional<FileEntry> find(String path) throws IOException {
    return Files.exists(at(path)) ? Optional.of(entry(path)) : Optional.empty();
  }

  private static FileEntry entry(String path) throws IOException {
    Path file = at(path);
    BasicFileAttributes found = Files.readAttributes(file, BasicFileAttributes.class);
    return new FileEntry(
        PREFIX + file,
        file.toFile().getName(),
        found.isDirectory(),
        found.size(),
        found.lastModifiedTime().toMillis());
  }

  @Override
  public List<FileEntry> list(String folder) throws IOException {
    List<FileEntry> entries = new ArrayList<>();
    if (!Files.isDirectory(at(folder))) {
      return entries;
    }
    for (Path file : children(at(folder))) {
      // As in Hadoop, a link to nothing is passed over.
      if (Files.exists(file)) {
        entries.add(entry(file.toString()));
      }
    }
    return entries;
  }

  private static List<Path> children(Path folder) throws IOException {
    try (Stream<Path> files = Files.list(folder)) {
      return files.toList();
    }
  }

  @Override
  public long size(String path) throws IOException {
    FileEntry entry = entry(path);
    if (!entry.folder()) {
      return entry.bytes();
    }
    long bytes = 0;
    for (FileEntry inner : list(path)) {
      bytes += size(inner.uri());
    }
    return bytes;
  }

  @Override
  public InputStream open(String path, long offset) throws IOException {
    InputStream in = new FileInputStream(at(path).toFile());
    try {
      in.skipNBytes(offset);
      return in;
    } catch (IOException e) {
      in.close();
      throw e;
    }
  }

  @Override
  public OutputStream create(String path) throws IOException {
    Path file = at(path);
    makeFolder(String.valueOf(file.getParent()));
    return new BufferedOutputStream(
        Files.newOutputStream(
            file,
            StandardOpenOption.CREATE,
            StandardOpenOption.TRUNCATE_EXISTING,
            LinkOption.NOFOLLOW_LINKS),
        1 << 16);
  }

  @Override
  public void makeFolder(String folder) throws IOException {
    // Some JDKs refuse to create a folder that is there as a link.
    if (!Files.isDirectory(at(folder))) {
      Files.createDirectories(at(folder));
    }
  }

  @Override
  public void deleteIfEmpty(String folder) throws IOException {
    if (Files.isDirectory(at(folder), LinkOption.NOFOLLOW_LINKS)
        && children(at(folder)).isEmpty()) {
      Files.delete(at(folder));
    }
  }

  @Override
  public void delete(String path) throws IOException {
    Path file = at(path);
    if (Files.isDirectory(file, LinkOption.NOFOLLOW_LINKS)) {
      for (Path inner : children(file)) {
        delete(inner.toString());
      }
    }
    if (Files.exists(file, LinkOption.NOFOLLOW_LINKS)) {
      Files.delete(file);
    }
  }

  @Override
  public void move(String from, String to) throws IOException {
    Files.move(at(from), at(to));
  }

  @Override
  public void replace(String from, String to) throws IOException {
    Files.move(at(from), at(to), StandardCopyOption.ATOMIC_MOVE);
  }
}
