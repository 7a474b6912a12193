package org.coppice.connect;

import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipInputStream;
import java.util.zip.ZipOutputStream;
import org.apache.commons.lang3.exception.ExceptionUtils;
import org.coppice.base.BadInput;
import org.coppice.base.Interruption;
import org.coppice.base.Numbers;
import org.coppice.census.Input;
import org.coppice.cluster.RelayCluster;
import org.coppice.command.Runner;
import org.coppice.run.Command;
import org.coppice.run.Console;
import org.coppice.run.Failure;
import org.coppice.run.Request;
import org.coppice.storage.Storage;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/** One pass of a command inside a task, in a temporary folder. */
final class TaskRun {
  /** A row of the census while it is cleaned, with room to spare for the executor. */
  private static final long ROW_BYTES = 200;

  private TaskRun() {}

  /**
   * A zip file of the run's folder, {@code run/}, and of {@code outcome.json}, which has the
   * messages and any error. A failure is an outcome too, so that Spark does not try it again.
   */
  static byte[] outcome(Order order, List<byte[]> parts, RelayCluster cluster) throws IOException {
    Path scratch = Files.createTempDirectory("coppice");
    Storage storage = Storage.standard();
    StringWriter messages = new StringWriter();
    try {
      Failure failure = null;
      try {
        new Runner(storage, () -> cluster, new Console(new PrintWriter(messages)))
            .run(
                new Request(
                    Command.named(order.command()),
                    input(order, parts, scratch.resolve("input"), cluster),
                    order.allSettings(storage),
                    "file:" + scratch.resolve("run"),
                    false));
      } catch (RuntimeException | OutOfMemoryError e) {
        failure = explain(e);
      }
      return zip(scratch, messages.toString(), failure);
    } finally {
      storage.delete("file:" + scratch);
    }
  }

  private static Failure explain(Throwable thrown) {
    Interruption.check();
    RelayCluster.Postponed postponed =
        ExceptionUtils.throwableOfType(thrown, RelayCluster.Postponed.class);
    if (postponed != null) {
      throw postponed;
    }
    boolean full = ExceptionUtils.indexOfType(thrown, OutOfMemoryError.class) >= 0;
    Failure failure = Failure.of(full ? RelayCluster.tooLarge("It ran out of memory.") : thrown);
    if (!failure.expected()) {
      LoggerFactory.getLogger(TaskRun.class).error("The run stopped", thrown);
    }
    return failure;
  }

  private static Input input(Order order, List<byte[]> parts, Path folder, RelayCluster cluster)
      throws IOException {
    if (order.columns() != null) {
      List<String[]> rows = RowPacking.rows(Part.ROWS.among(parts), order.columns().size());
      long most = cluster.capacity().driverHeap() / ROW_BYTES;
      if (rows.size() > most) {
        throw RelayCluster.tooLarge(
            "The census has "
                + Numbers.count(rows.size())
                + " rows, and a task can prepare "
                + Numbers.count(most)
                + ".");
      }
      return new Input.Rows(order.columns(), rows);
    }
    List<byte[]> earlier = Part.FOLDER.among(parts);
    if (!earlier.isEmpty()) {
      unzip(earlier.get(0), folder);
      return new Input.Stored("file:" + folder);
    }
    return order.path() == null ? new Input.None() : new Input.Stored(order.path());
  }

  private static void unzip(byte[] zip, Path folder) throws IOException {
    try (ZipInputStream in = new ZipInputStream(new ByteArrayInputStream(zip))) {
      for (ZipEntry entry = in.getNextEntry(); entry != null; entry = in.getNextEntry()) {
        Path file = folder.resolve(entry.getName()).normalize();
        if (!file.startsWith(folder)) {
          throw new BadInput(
              "The earlier run lists "
                  + entry.getName()
                  + ", which is outside its folder. Restore its run.json.");
        }
        Files.createDirectories(file.getParent());
        Files.copy(in, file);
      }
    }
  }

  private static byte[] zip(Path scratch, String messages, @Nullable Failure failure)
      throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (ZipOutputStream out = new ZipOutputStream(bytes);
        Stream<Path> files = Files.walk(scratch)) {
      out.putNextEntry(new ZipEntry("outcome.json"));
      out.write(
          new ObjectMapper()
              .writeValueAsBytes(
                  failure == null
                      ? Map.of("messages", messages)
                      : Map.of(
                          "messages",
                          messages,
                          "error",
                          failure.message(),
                          "bad_input",
                          failure.badInput())));
      for (Path file : files.filter(Files::isRegularFile).toList()) {
        if (file.startsWith(scratch.resolve("run"))) {
          out.putNextEntry(new ZipEntry(scratch.relativize(file).toString().replace('\\', '/')));
          Files.copy(file, out);
        }
      }
    }
    return bytes.toByteArray();
  }
}
