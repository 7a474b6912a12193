package org.coppice.storage;

import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FSDataInputStream;
import org.apache.hadoop.fs.FSError;
import org.apache.hadoop.fs.FileAlreadyExistsException;
import org.apache.hadoop.fs.FileContext;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.LocalFileSystem;
import org.apache.hadoop.fs.Options;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.fs.RawLocalFileSystem;
import org.coppice.base.BadInput;

/** Any file system that Hadoop can reach. */
final class HadoopFiles implements FileStore {
  static final String SPARK_PREFIX = "spark.hadoop.";

  private static final Pattern SCHEME =
      Pattern.compile("[A-Za-z][A-Za-z0-9+.-]+:/.*", Pattern.DOTALL);

  /** On an executor, the key of the driver's working folder, where relative paths start. */
  static final String DRIVER_FOLDER = "coppice.driver.folder";

  /** The environment variables that Spark copies into Hadoop's configuration. */
  private static final Map<String, String> S3_VARIABLES =
      Map.of(
          "AWS_ACCESS_KEY_ID",
          "fs.s3a.access.key",
          "AWS_SECRET_ACCESS_KEY",
          "fs.s3a.secret.key",
          "AWS_SESSION_TOKEN",
          "fs.s3a.session.token",
          "AWS_ENDPOINT_URL",
          "fs.s3a.endpoint");

  private final Configuration configuration;

  HadoopFiles(Configuration configuration) {
    this.configuration = configuration;
  }

  /** With the configuration that a Spark session of this JVM will have. */
  static HadoopFiles standard(Map<String, String> environment) {
    Configuration configuration = new Configuration();
    S3_VARIABLES.forEach(
        (variable, key) -> {
          String value = environment.get(variable);
          if (value != null) {
            configuration.set(key, value);
          }
        });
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

  FileStatus status(String path) throws IOException {
    return apply(path, FileSystem::getFileStatus);
  }

  @Override
  public Optional<FileEntry> find(String path) throws IOException {
    try {
      return Optional.of(entry(status(path)));
    } catch (FileNotFoundException absent) {
      return Optional.empty();
    }
  }

  private static FileEntry entry(FileStatus file) {
    return new FileEntry(
        file.getPath().toString(),
        file.getPath().getName(),
        file.isDirectory(),
        file.getLen(),
        file.getModificationTime());
  }

  @Override
  public List<FileEntry> list(String folder) throws IOException {
    try {
      FileStatus[] files = apply(folder, FileSystem::listStatus);
      return Arrays.stream(files).map(HadoopFiles::entry).toList();
    } catch (FileNotFoundException absent) {
      return List.of();
    }
  }

  /** What a path with wildcards matches. */
  List<FileEntry> glob(String pattern) throws IOException {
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
    change(path, LocalFiles::delete, (files, at) -> files.delete(at, true) || !files.exists(at));
  }

  @Override
  public void deleteIfEmpty(String folder) throws IOException {
    change(
        folder,
        LocalFiles::deleteIfEmpty,
        (files, at) -> !list(folder).isEmpty() || files.delete(at, false) || !files.exists(at));
  }

  @Override
  public void makeFolder(String folder) throws IOException {
    change(folder, LocalFiles::makeFolder, FileSystem::mkdirs);
  }

  @Override
  public void move(String from, String to) throws IOException {
    String source = qualify(from);
    change(
        to, (local, at) -> local.move(source, at), (files, at) -> files.rename(parse(source), at));
  }

  @Override
  public void replace(String from, String to) throws IOException {
    String source = qualify(from);
    change(
        to,
        (local, at) -> local.replace(source, at),
        (files, at) -> replace(files, parse(source), at));
  }

  private static boolean replace(FileSystem files, Path from, Path to) throws IOException {
    if ("hdfs".equals(to.toUri().getScheme())) {
      FileContext.getFileContext(files.getUri(), files.getConf())
          .rename(from, to, Options.Rename.OVERWRITE);
      return true;
    }
    // Some stores rename over a file, some answer false, and some throw.
    try {
      return files.rename(from, to) || (files.delete(to, false) && files.rename(from, to));
    } catch (FileAlreadyExistsException taken) {
      return files.delete(to, false) && files.rename(from, to);
    }
  }

  @FunctionalInterface
  private interface LocalChange {
    void to(LocalFiles files, String path) throws IOException;
  }

  /** Changes the local disk without Hadoop, which neither sees links nor moves a file at once. */
  private void change(String path, LocalChange onDisk, Operation<Boolean> elsewhere)
      throws IOException {
    require(
        apply(
            path,
            (files, at) -> {
              if (files instanceof RawLocalFileSystem local) {
                onDisk.to(new LocalFiles(), local.pathToFile(at).getPath());
                return true;
              }
              return elsewhere.on(files, at);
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
    String driverFolder = configuration.get(DRIVER_FOLDER);
    if (driverFolder != null && !at.isAbsolute()) {
      at = new Path(new Path(driverFolder), at);
    }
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

  private static Path parse(String given) {
    String path = PlatformPaths.HERE.resolve(given);
    if (SCHEME.matcher(path).matches()) {
      return new Path(path);
    }
    // Hadoop would take a colon in a plain name for the end of a scheme.
    return path.contains(":")
        ? new Path(null, null, path.startsWith("/") ? path : "./" + path)
        : new Path(path);
  }
}
