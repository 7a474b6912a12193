package org.coppice.results;

import static org.assertj.core.api.Assertions.assertThat;

import com.sun.management.ThreadMXBean;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Supplier;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.zip.CRC32;
import org.coppice.Cli;
import org.coppice.SmallCensus;
import org.coppice.Workbench;
import org.coppice.base.Progress;
import org.coppice.storage.Checksum;
import org.coppice.storage.Storage;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * Seeded damage to what a run stores. Each command must work or end with a plain message, within
 * caps on time and memory. {@code -Dcoppice.fuzz=N} tries N times as many cases.
 */
@Timeout(value = 600, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class SavedFilesFuzzTest {
  private static final int SCALE = Integer.getInteger("coppice.fuzz", 1);
  private static final long MAX_ALLOCATED = 500_000_000;
  private static final long MAX_CPU_NANOSECONDS = 30_000_000_000L;
  private static final Pattern TOKEN = Pattern.compile("\"[^\"]*\"|[-\\w.]+|\\[[^\\[\\]]*]");
  private static final List<String> VALUES =
      List.of(
          "0",
          "-1",
          "1",
          "2",
          "7",
          "0.5",
          "1e300",
          "-1e300",
          "1e-300",
          "2147483647",
          "99999999999",
          "\"NaN\"",
          "\"Infinity\"",
          "\"-Infinity\"",
          "null",
          "[]",
          "[0]",
          "[[0]]",
          "{}",
          "\"\"",
          "\"x\"",
          "true");

  @TempDir static Path folder;

  @BeforeAll
  static void fit() throws IOException {
    SmallCensus.write(folder.resolve("trees.csv"), 1);
    Workbench bench = new Workbench(folder);
    bench.write("z.csv", "x,y,z\n25,25,1\n75,25,2\n25,75,4\n75,75,3\n");
    String settings = SmallCensus.settings() + "covariates.z = z.csv\n";
    bench.ok(
        "fit",
        "trees.csv",
        "fit",
        settings + "model { short.shape = square_bump, medium.shape = normal }");
    bench.ok("cox", "trees.csv", "cox", settings);
  }

  /** The result of work that stayed within the caps, in this thread. */
  private static <T> T capped(String label, Supplier<T> work) {
    ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
    long bytes = threads.getCurrentThreadAllocatedBytes();
    long time = threads.getCurrentThreadCpuTime();
    T result = work.get();
    assertThat(threads.getCurrentThreadAllocatedBytes() - bytes)
        .as(label)
        .isLessThan(MAX_ALLOCATED);
    assertThat(threads.getCurrentThreadCpuTime() - time).as(label).isLessThan(MAX_CPU_NANOSECONDS);
    return result;
  }

  private static byte[] damaged(byte[] whole, Random random) {
    byte[] bytes = whole.clone();
    int at = random.nextInt(bytes.length);
    if (random.nextInt(4) == 0) {
      return Arrays.copyOf(bytes, at);
    }
    bytes[at] ^= (byte) (1 << random.nextInt(8));
    return bytes;
  }

  /** Most cases stay well formed, so that they get past the parser. */
  private static byte[] edited(byte[] whole, Random random) {
    if (random.nextInt(5) == 0) {
      return damaged(whole, random);
    }
    String text = new String(whole, StandardCharsets.UTF_8);
    List<MatchResult> tokens =
        Pattern.compile(
                random.nextInt(4) == 0
                    ? TOKEN.pattern()
                    : "(\"[^\"]*+\"|(?<![\\w\"])[-\\w.]++)(?!\"? ?:)")
            .matcher(text)
            .results()
            .toList();
    MatchResult token = tokens.get(random.nextInt(tokens.size()));
    return (text.substring(0, token.start())
            + VALUES.get(random.nextInt(VALUES.size()))
            + text.substring(token.end()))
        .getBytes(StandardCharsets.UTF_8);
  }

  @ParameterizedTest
  @CsvSource({
    "simulate, fit/model/model.json, 40",
    "diagnose, fit/model/model.json, 20",
    "diagnose, fit/model/trees.csv, 15",
    "diagnose, fit/run.json, 5",
    "report, fit/model/model.json, 20",
    "report, fit/run.json, 20",
    "simulate, cox/model/cox.json, 20",
    "simulate, cox/model/intensity.json, 20"
  })
  void aDamagedRunGivesAResultOrAMessage(String command, String name, int cases)
      throws IOException {
    Path file = folder.resolve(name);
    byte[] whole = Files.readAllBytes(file);
    int refused = 0;
    try {
      for (int seed = 0; seed < cases * SCALE; seed++) {
        Files.write(file, edited(whole, new Random(1_000_003L * seed + command.hashCode())));
        String label = command + " " + name + ", seed " + seed;
        Cli run =
            capped(
                label,
                () ->
                    Cli.run(
                        command,
                        folder.resolve(name.split("/", -1)[0]),
                        "--out",
                        folder.resolve("out"),
                        "--overwrite",
                        "--set",
                        "diagnose={folds = 0, simulations = 0, cell = 20}",
                        "--set",
                        "simulate.steps=1000"));
        assertThat(run.err())
            .as(label)
            .doesNotContain("unexpected", "Exception", "out of memory", "\tat ");
        refused += run.status() == 2 || run.err().contains("cannot be read") ? 1 : 0;
      }
    } finally {
      Files.write(file, whole);
    }
    assertThat(refused > 0 || name.endsWith("run.json")).isTrue();
  }

  private static double[][] resume(AtomicInteger work) {
    return new SavedCheckpoints(Storage.standard(), folder + "/checkpoints", Progress.SILENT)
        .resume("step", () -> new double[][] {{work.incrementAndGet() > 0 ? 1 : 0, 2}, {3}});
  }

  private static Path checkpoint() {
    return folder.resolve("checkpoints/" + Checksum.digest("step").substring(0, 16));
  }

  @Test
  void aDamagedCheckpointIsMadeAgain() throws IOException {
    AtomicInteger work = new AtomicInteger();
    double[][] value = resume(work);
    byte[] whole = Files.readAllBytes(checkpoint());
    for (int seed = 0; seed < 300 * SCALE; seed++) {
      Files.write(checkpoint(), damaged(whole, new Random(1_000_003L * seed)));
      int before = work.get();
      assertThat(capped("seed " + seed, () -> resume(work))).isDeepEqualTo(value);
      assertThat(work).hasValue(before + 1);
    }
  }

  @Test
  void aCheckpointCannotAskForMoreRoomThanItsFileHas() throws IOException {
    AtomicInteger work = new AtomicInteger();
    resume(work);
    ByteBuffer bytes = ByteBuffer.wrap(Files.readAllBytes(checkpoint()));
    int end = bytes.limit() - Long.BYTES;
    // The last array has one number, and its length stands before that.
    assertThat(bytes.getInt(end - Double.BYTES - Integer.BYTES)).isOne();
    bytes.putInt(end - Double.BYTES - Integer.BYTES, Integer.MAX_VALUE - 8);
    CRC32 sum = new CRC32();
    sum.update(("/" + checkpoint().getFileName()).getBytes(StandardCharsets.UTF_8));
    sum.update(bytes.array(), 0, end);
    Files.write(checkpoint(), bytes.putLong(end, sum.getValue()).array());
    int before = work.get();
    capped("a long array", () -> resume(work));
    assertThat(work).hasValue(before + 1);
  }
}
