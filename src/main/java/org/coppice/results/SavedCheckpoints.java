package org.coppice.results;

import java.io.IOException;
import java.io.InputStream;
import java.io.ObjectInputFilter;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.io.Serializable;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.BiConsumer;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.zip.CRC32;
import java.util.zip.CheckedInputStream;
import java.util.zip.CheckedOutputStream;
import org.apache.commons.io.IOUtils;
import org.coppice.base.Checkpoints;
import org.coppice.base.Progress;
import org.coppice.base.RunFailed;
import org.coppice.storage.Checksum;
import org.coppice.storage.Storage;
import org.jspecify.annotations.Nullable;

/**
 * Checkpoints as files, each with the checksums of the inputs that had been read when it was made.
 * They last only until the run ends and serve only one version, so Java's serialisation will do.
 */
final class SavedCheckpoints implements Checkpoints {
  /** Others may be able to write to the folder, so only plain data is loaded. */
  private static final String PLAIN =
      "org.coppice.**;java.lang.*;java.util.*;org.locationtech.jts.**;!*";

  private static final int MAX_DEPTH = 100;

  private record Saved(Map<String, Checksum> inputs, Serializable value) implements Serializable {}

  private final Storage inputs;
  private final Storage files;
  private final String folder;
  private final Progress progress;
  private final Set<String> used = ConcurrentHashMap.newKeySet();
  private boolean announced;

  SavedCheckpoints(Storage inputs, String folder, Progress progress) {
    this.inputs = inputs;
    this.files = inputs.forgetful();
    this.folder = folder;
    this.progress = progress;
  }

  @Override
  public <T extends Serializable> T resume(String name, Supplier<T> work) {
    return loadOrMake(name, work, this::save);
  }

  @Override
  public <T> T resumeLarge(String name, Supplier<T> work, Predicate<T> worthSaving) {
    return loadOrMake(
        name,
        work,
        (path, value) -> {
          try {
            if (worthSaving.test(value)) {
              save(path, (Serializable) value);
            }
          } catch (RunFailed noRoom) {
            progress.note(
                "The "
                    + name.substring(name.lastIndexOf('/') + 1)
                    + " could not be saved, so a rerun would compute it again.");
          }
        });
  }

  @SuppressWarnings("unchecked") // The same call of the same version saved it.
  private <T> T loadOrMake(String name, Supplier<T> work, BiConsumer<String, T> keep) {
    if (!used.add(name)) {
      throw new IllegalStateException("Two pieces of work share the checkpoint " + name);
    }
    String path = folder + "/" + Checksum.digest(name).substring(0, 16);
    Saved saved = files.find(path).map(file -> load(path, file.bytes())).orElse(null);
    if (saved != null && isCurrent(saved.inputs())) {
      saved.inputs().keySet().forEach(inputs::declare);
      if (!announced) {
        progress.note("Resuming from the work that an earlier attempt saved.");
      }
      announced = true;
      return (T) saved.value();
    }
    T value = work.get();
    keep.accept(path, value);
    return value;
  }

  private void save(String path, Serializable value) {
    files.writeAtomically(
        path,
        out -> {
          CheckedOutputStream checked = new CheckedOutputStream(out, checksumOf(path));
          ObjectOutputStream objects = new ObjectOutputStream(checked);
          objects.writeObject(new Saved(inputs.inputs(), value));
          objects.flush();
          out.write(trailer(checked.getChecksum().getValue()));
        });
  }

  private boolean isCurrent(Map<String, Checksum> then) {
    Map<String, Checksum> now = inputs.inputs();
    then.keySet().forEach(uri -> now.computeIfAbsent(uri, unread -> Checksum.of(files, uri)));
    return now.equals(then);
  }

  /** It starts from the file's name, so that one checkpoint cannot pass for another. */
  private static CRC32 checksumOf(String path) {
    CRC32 checksum = new CRC32();
    checksum.update(path.substring(path.lastIndexOf('/')).getBytes(StandardCharsets.UTF_8));
    return checksum;
  }

  private static byte[] trailer(long checksum) {
    return ByteBuffer.allocate(Long.BYTES).putLong(checksum).array();
  }

  /** Reads the file through without keeping it: a damaged length could ask for all the memory. */
  private void verify(String path, long size) throws IOException {
    try (InputStream in = files.open(path)) {
      CheckedInputStream checked = new CheckedInputStream(in, checksumOf(path));
      IOUtils.skipFully(checked, Math.max(0, size - Long.BYTES));
      if (!Arrays.equals(trailer(checked.getChecksum().getValue()), in.readNBytes(Long.BYTES))) {
        throw new IOException("wrong checksum");
      }
    }
  }

  private @Nullable Saved load(String path, long size) {
    try {
      verify(path, size);
      try (InputStream in = files.open(path)) {
        ObjectInputStream objects = new ObjectInputStream(in);
        objects.setObjectInputFilter(
            ObjectInputFilter.Config.createFilter(
                "maxdepth=" + MAX_DEPTH + ";maxarray=" + size + ";" + PLAIN));
        return (Saved) objects.readObject();
      }
    } catch (IOException | ClassNotFoundException | RuntimeException e) {
      progress.note(
          "The checkpoint "
              + path
              + " cannot be used ("
              + e.getMessage()
              + "), so its work is done again.");
      return null;
    }
  }
}
