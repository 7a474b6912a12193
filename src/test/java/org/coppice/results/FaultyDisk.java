package org.coppice.results;

import java.io.IOException;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Consumer;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FSDataInputStream;
import org.apache.hadoop.fs.FSDataOutputStream;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FilterFileSystem;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.fs.RawLocalFileSystem;
import org.apache.hadoop.fs.permission.FsPermission;
import org.apache.hadoop.util.Progressable;
import org.apache.hadoop.util.functional.CallableRaisingIOE;
import org.coppice.base.RunFailed;
import org.coppice.storage.Storage;

/**
 * A local disk that counts its calls, and on which the nth change can fail or kill the process. A
 * killed process changes nothing more, whatever its handlers try.
 */
public final class FaultyDisk extends FilterFileSystem {
  private static final Map<String, Integer> CALLS = new TreeMap<>();
  private static int changesLeft = Integer.MAX_VALUE;
  private static boolean kills;
  private static boolean replaces = true;
  private static Consumer<Path> beforeChange = path -> {};

  /** Stands for a kill: no handler of ours catches it. */
  private static final class Killed extends Error {
    private static final long serialVersionUID = 1L;
  }

  public FaultyDisk() {
    super(
        new RawLocalFileSystem() {
          /** Hadoop would start a process for each file. */
          @Override
          public void setPermission(Path path, FsPermission permission) {}
        });
  }

  private static Storage storage() {
    Configuration configuration = new Configuration(false);
    configuration.setClass("fs.file.impl", FaultyDisk.class, FilterFileSystem.class);
    configuration.setBoolean("fs.file.impl.disable.cache", true);
    return new Storage(configuration);
  }

  /** Does the work with a fault after so many changes, and tells whether it got that far. */
  static boolean stops(int changes, boolean kill, Consumer<Storage> work) {
    changesLeft = changes;
    kills = kill;
    try {
      work.accept(storage());
      return changesLeft < 0;
    } catch (Killed | RunFailed fault) {
      if (changesLeft >= 0) {
        throw fault;
      }
      return true;
    } finally {
      changesLeft = Integer.MAX_VALUE;
    }
  }

  /**
   * Does the work, and stops before each change to show the disk as a kill would leave it. The
   * watcher is given the path that is about to change.
   */
  static void watch(Consumer<Storage> work, Consumer<Path> watcher) {
    beforeChange = watcher;
    try {
      work.accept(storage());
    } finally {
      beforeChange = path -> {};
    }
  }

  /** Whether a rename replaces a file, as on a local disk, or is refused, as on S3. */
  static void renameReplaces(boolean value) {
    replaces = value;
  }

  /** The calls that the work makes, by their kind. */
  static Map<String, Integer> calls(Consumer<Storage> work) {
    CALLS.clear();
    work.accept(storage());
    return new TreeMap<>(CALLS);
  }

  private static synchronized void count(String call) {
    CALLS.merge(call, 1, Integer::sum);
  }

  /** One change at a time, so that a watcher sees a still disk while other threads work. */
  private static synchronized <T> T change(String call, Path path, CallableRaisingIOE<T> change)
      throws IOException {
    count(call);
    beforeChange.accept(path);
    if (--changesLeft < 0 && kills) {
      throw new Killed();
    }
    if (changesLeft == -1) {
      throw new IOException("Input/output error");
    }
    return change.apply();
  }

  @Override
  public FSDataOutputStream create(
      Path path,
      FsPermission permission,
      boolean overwrite,
      int buffer,
      short replication,
      long block,
      Progressable progress)
      throws IOException {
    return change(
        "create",
        path,
        () -> super.create(path, permission, overwrite, buffer, replication, block, progress));
  }

  @Override
  public boolean rename(Path from, Path to) throws IOException {
    return change("rename", to, () -> (replaces || !fs.exists(to)) && super.rename(from, to));
  }

  @Override
  public boolean delete(Path path, boolean recursive) throws IOException {
    return change("delete", path, () -> super.delete(path, recursive));
  }

  @Override
  public boolean mkdirs(Path path) throws IOException {
    return change("mkdirs", path, () -> super.mkdirs(path));
  }

  @Override
  public FileStatus getFileStatus(Path path) throws IOException {
    count("getFileStatus");
    return super.getFileStatus(path);
  }

  @Override
  public FileStatus[] listStatus(Path path) throws IOException {
    count("listStatus");
    return super.listStatus(path);
  }

  @Override
  public FSDataInputStream open(Path path, int buffer) throws IOException {
    count("open");
    return super.open(path, buffer);
  }
}
