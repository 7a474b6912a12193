package org.coppice.storage;

import java.io.BufferedInputStream;
import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Pattern;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.LocalFileSystem;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.fs.RawLocalFileSystem;
import org.apache.spark.sql.SparkSession;
import org.coppice.base.BadInput;
import org.coppice.base.RunFailed;

/**
 * Files on any Hadoop file system. It remembers the inputs that were opened, with their checksums.
 */
public final class Storage {
  private static final Pattern SCHEME =
      Pattern.compile("[A-Za-z][A-Za-z0-9+.-]+:/.*", Pattern.DOTALL);
  private static final String SPARK_PREFIX = "spark.hadoop.";

  private final Configuration configuration;
  private final boolean remembers;
  private final Map<String, Checksum> inputs = Collections.synchronizedMap(new LinkedHashMap<>());

  public Storage(Configuration configuration) {
    this(configuration, true);
  }

  private Storage(Configuration configuration, boolean remembers) {
    this.configuration = configuration;
    this.remembers = remembers;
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

  /** With a session's configuration. It remembers no inputs. */
  public static Storage of(SparkSession spark) {
    return new Storage(spark.sparkContext().hadoopConfiguration(), false);
  }

  /** The same file systems, with no inputs remembered. */
  public Storage fresh() {
    return new Storage(configuration);
  }

  /** The same file systems, for files that are no inputs. */
  public Storage forgetful() {
    return new Storage(configuration, false);
  }

  public Configuration configuration() {
    return configuration;
  }

  /** The inputs that were opened or declared, in order, by URI. */
  public Map<String, Checksum> inputs() {
    synchronized (inputs) {
      return new LinkedHashMap<>(inputs);
    }
  }

  /**
   * Checks that an input exists and remembers it: a file, a folder or a wildcard. The result is its
   * full URI, as Spark needs it.
   */
  public String declare(String path) {
    String uri = qualify(path);
    if (!exists(path) && files(path).isEmpty()) {
      throw new BadInput(
          path
              + ": there is no such file (looked for "
              + uri
              + "). Check the path. Paths in a settings file are relative to that file.");
    }
    if (remembers) {
      inputs.computeIfAbsent(uri, added -> Checksum.of(this, uri));
    }
    return uri;
  }

  /**
   * The URIs of a file, or of the files in a folder or under a wildcard, sorted. Like Spark, it
   * passes over names that start with _ or a dot.
   */
  public List<String> files(String path) {
    if (exists(path) && !isFolder(path)) {
      return List.of(qualify(path));
    }
    FileStatus[] entries =
        exists(path)
            ? reading(path, FileSystem::listStatus)
            : path.matches("(?s).*[*?\\[{].*") ? reading(path, FileSystem::globStatus) : null;
    return entries == null
        ? List.of()
        : Arrays.stream(entries)
            .map(FileStatus::getPath)
            .filter(entry -> !entry.getName().startsWith("_") && !entry.getName().startsWith("."))
            .flatMap(entry -> files(entry.toString()).stream())
            .sorted()
            .toList();
  }

  /** The paths of all files under a folder, relative to it. */
  public List<String> walk(String folder) {
    List<String> paths = new ArrayList<>();
    for (String name : list(folder)) {
      if (isFolder(folder + "/" + name)) {
        walk(folder + "/" + name).forEach(inner -> paths.add(name + "/" + inner));
      } else {
        paths.add(name);
      }
    }
    return paths;
  }

  public FileStatus status(String path) {
    return reading(path, FileSystem::getFileStatus);
  }

  /** Opens an input as it is stored. */
  public InputStream open(String path) {
    declare(path);
    if (isFolder(path)) {
      throw new BadInput(path + " is a folder. Name a file inside it.");
    }
    return reading(path, (files, at) -> new BufferedInputStream(files.open(at), 1 << 16));
  }

  /** Opens a file at one of its bytes. */
  InputStream open(String path, long offset) {
    return reading(
        path,
        (files, at) -> {
          var in = files.open(at);
          in.seek(offset);
          return in;
        });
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
          try (OutputStream out = create(files, at)) {
            content.writeTo(out);
          }
          return true;
        });
  }

  /** Without its native library, Hadoop starts a chmod process for each local file and folder. */
  private static OutputStream create(FileSystem files, Path at) throws IOException {
    if (files instanceof RawLocalFileSystem local) {
      Files.createDirectories(local.pathToFile(at.getParent()).toPath());
      return new BufferedOutputStream(
          Files.newOutputStream(local.pathToFile(at).toPath()), 1 << 16);
    }
    return files.create(at, true, 1 << 16);
  }

  /** Writes a file so that it is whole or absent, whenever the process is killed. */
  public void writeAtomically(String path, Content content) {
    String partial = path + ".partial";
    try {
      write(partial, content);
      delete(path);
      move(partial, path);
    } finally {
      delete(partial);
    }
  }

  /** Copies a file, also to another file system. */
  public Content content(String path) {
    return out -> {
      try (InputStream in = open(path)) {
        in.transferTo(out);
      }
    };
  }

  /** Removes a file, or a folder and all in it, if it is there. */
  public void delete(String path) {
    writing(path, (files, at) -> !files.exists(at) || files.delete(at, true));
  }

  /** Moves a file to a path that is free. */
  public void move(String from, String to) {
    writing(
        to,
        (files, at) -> {
          Path source = files.makeQualified(parse(from));
          if (files instanceof RawLocalFileSystem local) {
            Files.createDirectories(local.pathToFile(at.getParent()).toPath());
            Files.move(local.pathToFile(source).toPath(), local.pathToFile(at).toPath());
            return true;
          }
          return files.mkdirs(at.getParent()) && files.rename(source, at);
        });
  }

  /**
   * The cause in words: Java names some only by the exception's class, and HDFS adds a stack trace.
   */
  private static String reason(Throwable cause) {
    if (cause instanceof FileSystemException local && local.getReason() == null) {
      return local
              .getClass()
              .getSimpleName()
              .replace("Exception", "")
              .replaceAll("\\B(?=[A-Z])", " ")
              .toLowerCase(Locale.ROOT)
          + " at "
          + local.getFile();
    }
    if (cause instanceof UncheckedIOException wrapper) {
      return reason(Objects.requireNonNull(wrapper.getCause()));
    }
    return String.valueOf(cause.getMessage()).lines().findFirst().orElse("");
  }

  public static BadInput unreadable(String path, Exception cause) {
    return new BadInput(
        path
            + " cannot be read: "
            + reason(cause)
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
              + reason(e)
              + ". Check the free space and the permissions, or give another --out.",
          e);
    }
  }

  private <T> T apply(String path, Operation<T> operation) throws IOException {
    Path at = parse(path);
    FileSystem files = fileSystem(at);
    // The raw local system leaves no .crc files beside the results.
    return operation.on(
        files instanceof LocalFileSystem local ? local.getRaw() : files, files.makeQualified(at));
  }

  private FileSystem fileSystem(Path path) throws IOException {
    try {
      return path.getFileSystem(configuration);
    } catch (RuntimeException e) {
      if (e.getCause() instanceof ClassNotFoundException) {
        throw new BadInput(
            path
                + " needs Hadoop's connector for "
                + path.toUri().getScheme()
                + ", which this Spark lacks. Use spark-submit on a Spark that has it, or use a local copy.",
            e);
      }
      throw e;
    }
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
