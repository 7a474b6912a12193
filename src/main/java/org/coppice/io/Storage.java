package org.coppice.io;

import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.LocalFileSystem;
import org.apache.hadoop.fs.Path;
import org.coppice.base.BadInput;
import org.coppice.base.RunFailed;

/** Files on any Hadoop file system. It remembers the inputs that were opened. */
public final class Storage {
  private static final Pattern SCHEME =
      Pattern.compile("[A-Za-z][A-Za-z0-9+.-]+:/.*", Pattern.DOTALL);
  private static final String SPARK_PREFIX = "spark.hadoop.";

  private final Configuration configuration;
  private final Set<String> inputs = new LinkedHashSet<>();

  public Storage(Configuration configuration) {
    this.configuration = configuration;
  }

  /**
   * With the configuration that a Spark session of this JVM will have, but without starting one.
   */
  public static Storage standard() {
    Configuration configuration = new Configuration();
    for (String name : System.getProperties().stringPropertyNames()) {
      if (name.startsWith(SPARK_PREFIX)) {
        configuration.set(name.substring(SPARK_PREFIX.length()), System.getProperty(name));
      }
    }
    return new Storage(configuration);
  }

  /** The same file systems, with no inputs remembered. */
  public Storage fresh() {
    return new Storage(configuration);
  }

  /** The inputs that were opened or declared, in order. */
  public List<String> inputs() {
    return List.copyOf(inputs);
  }

  /**
   * Checks that an input exists and remembers it. The result is its full URI, as Spark needs it.
   */
  public String declare(String path) {
    if (!exists(path)) {
      throw new BadInput(
          path
              + ": there is no such file (looked for "
              + qualify(path)
              + "). Check the path. Paths in a settings file are relative to that file.");
    }
    inputs.add(qualify(path));
    return qualify(path);
  }

  /** Opens an input as it is stored. */
  public InputStream open(String path) {
    declare(path);
    if (isFolder(path)) {
      throw new BadInput(path + " is a folder. Name a file inside it.");
    }
    return reading(path, (files, at) -> new BufferedInputStream(files.open(at), 1 << 16));
  }

  public String text(String path) {
    try (InputStream in = open(path)) {
      return new String(in.readAllBytes(), StandardCharsets.UTF_8);
    } catch (IOException e) {
      throw unreadable(path, e);
    }
  }

  public boolean exists(String path) {
    return reading(path, FileSystem::exists);
  }

  public boolean isFolder(String path) {
    return exists(path) && reading(path, FileSystem::getFileStatus).isDirectory();
  }

  public long size(String path) {
    return reading(path, (files, at) -> files.getContentSummary(at).getLength());
  }

  /** The names in a folder, sorted. */
  public List<String> list(String folder) {
    FileStatus[] entries = reading(folder, FileSystem::listStatus);
    return Arrays.stream(entries).map(entry -> entry.getPath().getName()).sorted().toList();
  }

  public String qualify(String path) {
    return reading(path, FileSystem::makeQualified).toString();
  }

  /** A path for Spark's readers, which would take some characters for wildcards. */
  public static String literal(String path) {
    return path.replaceAll("[\\\\{}\\[\\]*?]", "\\\\$0");
  }

  /** Writes a file's bytes. */
  @FunctionalInterface
  public interface Content {
    void writeTo(OutputStream out) throws IOException;
  }

  /** Writes a file, with the folders above it. */
  public void write(String path, Content content) {
    writing(
        path,
        (files, at) -> {
          try (OutputStream out = files.create(at, true, 1 << 16)) {
            content.writeTo(out);
          }
          return true;
        });
  }

  /** Removes a file, or a folder and all in it, if it is there. */
  public void delete(String path) {
    writing(path, (files, at) -> !files.exists(at) || files.delete(at, true));
  }

  /** Moves a file or folder to a path that is free. */
  public void move(String from, String to) {
    writing(
        to,
        (files, at) ->
            files.mkdirs(at.getParent()) && files.rename(files.makeQualified(parse(from)), at));
  }

  public static BadInput unreadable(String path, Exception cause) {
    return new BadInput(
        path
            + " cannot be read: "
            + cause.getMessage()
            + ". Check the path, and that the file is whole and readable.",
        cause);
  }

  @FunctionalInterface
  private interface Operation<T> {
    T on(FileSystem files, Path path) throws IOException;
  }

  private <T> T reading(String path, Operation<T> operation) {
    try {
      return apply(path, operation);
    } catch (IOException | IllegalArgumentException e) {
      throw unreadable(path, e);
    }
  }

  private void writing(String path, Operation<Boolean> operation) {
    try {
      if (!apply(path, operation)) {
        throw new IOException("the file system refused");
      }
    } catch (IOException | UncheckedIOException | org.apache.hadoop.fs.FSError e) {
      throw new RunFailed(
          path
              + " cannot be written: "
              + e.getMessage()
              + ". Check the free space and the permissions, or give another --out.",
          e);
    }
  }

  private <T> T apply(String path, Operation<T> operation) throws IOException {
    Path at = parse(path);
    FileSystem files = at.getFileSystem(configuration);
    // The raw local system leaves no .crc files beside the results.
    return operation.on(
        files instanceof LocalFileSystem local ? local.getRaw() : files, files.makeQualified(at));
  }

  private static Path parse(String path) {
    if (SCHEME.matcher(path).matches()) {
      return new Path(path);
    }
    // Hadoop would take a colon in a plain name for the end of a scheme.
    return path.contains(":")
        ? new Path(null, null, path.startsWith("/") ? path : "./" + path)
        : new Path(path);
  }
}
