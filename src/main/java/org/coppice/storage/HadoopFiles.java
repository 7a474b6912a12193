package org.coppice.storage;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Pattern;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FSDataInputStream;
import org.apache.hadoop.fs.FSError;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.LocalFileSystem;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.fs.RawLocalFileSystem;
import org.coppice.base.BadInput;

/** Any file system that Hadoop can reach. */
final class HadoopFiles implements FileStore {
  static final String SPARK_PREFIX = "spark.hadoop.";

  private static final Pattern SCHEME =
      Pattern.compile("[A-Za-z][A-Za-z0-9+.-]+:/.*", Pattern.DOTALL);

  private final Configuration configuration;

  HadoopFiles(Configuration configuration) {
    this.configuration = configuration;
  }

  /** With the configuration that a Spark session of this JVM will have. */
  static HadoopFiles standard() {
    Configuration configuration = new Configuration();
    for (String name : System.getProperties().stringPropertyNames()) {
      if (name.startsWith(SPARK_PREFIX)) {
        configuration.set(name.substring(SPARK_PREFIX.length()), System.getProperty(name));
      }
    }
    return new HadoopFiles(configuration);
  }

  Configuration configuration() {
    return configuration;
  }

  @Override
  public String qualify(String path) throws IOException {
    return apply(path, FileSystem::makeQualified).toString();
  }

  @Override
  public boolean exists(String path) throws IOException {
    return apply(path, FileSystem::exists);
  }

  FileStatus status(String path) throws IOException {
    return apply(path, FileSystem::getFileStatus);
  }

  @Override
  public Entry entry(String path) throws IOException {
    return entry(status(path));
  }

  private static Entry entry(FileStatus file) {
    return new Entry(
        file.getPath().toString(),
        file.getPath().getName(),
        file.isDirectory(),
        file.getLen(),
        file.getModificationTime());
  }

  @Override
  public List<Entry> list(String folder) throws IOException {
    FileStatus[] files = apply(folder, FileSystem::listStatus);
    return Arrays.stream(files).map(HadoopFiles::entry).toList();
  }

  /** What a path with wildcards matches. */
  List<Entry> glob(String pattern) throws IOException {
    FileStatus[] files = apply(pattern, FileSystem::globStatus);
    return files == null ? List.of() : Arrays.stream(files).map(HadoopFiles::entry).toList();
  }

  @Override
  public long size(String path) throws IOException {
    return apply(path, (files, at) -> files.getContentSummary(at).getLength());
  }

  @Override
  public InputStream open(String path, long offset) throws IOException {
    FSDataInputStream in = apply(path, (files, at) -> files.open(at));
    if (offset > 0) {
      in.seek(offset);
    }
    return in;
  }

  /** Without its native library, Hadoop starts a chmod process for each local file and folder. */
  @Override
  public OutputStream create(String path) throws IOException {
    return apply(
        path,
        (files, at) ->
            files instanceof RawLocalFileSystem local
                ? new LocalFiles().create(local.pathToFile(at).getPath())
                : files.create(at, true, 1 << 16));
  }

  @Override
  public void delete(String path) throws IOException {
    require(apply(path, (files, at) -> !files.exists(at) || files.delete(at, true)));
  }

  @Override
  public void move(String from, String to) throws IOException {
    require(
        apply(
            to,
            (files, at) -> {
              Path source = files.makeQualified(parse(from));
              if (files instanceof RawLocalFileSystem local) {
                new LocalFiles()
                    .move(local.pathToFile(source).getPath(), local.pathToFile(at).getPath());
                return true;
              }
              return files.mkdirs(at.getParent()) && files.rename(source, at);
            }));
  }

  private static void require(boolean done) throws IOException {
    if (!done) {
      throw new IOException("the file system refused");
    }
  }

  @FunctionalInterface
  private interface Operation<T> {
    T on(FileSystem files, Path path) throws IOException;
  }

  private <T> T apply(String path, Operation<T> operation) throws IOException {
    Path at = parse(path);
    FileSystem files = fileSystem(at);
    try {
      // The raw local system leaves no .crc files beside the results.
      return operation.on(
          files instanceof LocalFileSystem local ? local.getRaw() : files, files.makeQualified(at));
    } catch (FSError e) {
      throw new IOException(e.getMessage(), e);
    }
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
