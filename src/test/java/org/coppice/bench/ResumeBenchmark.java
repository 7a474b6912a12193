package org.coppice.bench;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.coppice.SmallCensus;

/** Kills the BCI fit at three quarters of its time, and times the rerun. */
final class ResumeBenchmark implements Benchmark {
  @Override
  public void run(Bench bench) throws Exception {
    Object[] fit = {
      "fit",
      bench.data().resolve("bci/adults.csv.gz"),
      "--config",
      bench.root().resolve("conf/bci-flint.conf")
    };
    Bench.Timed whole = bench.coppice("4g", fit);

    Path out = bench.scratch().resolve("resumed");
    List<String> command =
        Stream.of(
                Stream.of(bench.root().resolve("submit/coppice")),
                Arrays.stream(fit),
                Stream.of("--out", out))
            .flatMap(part -> part)
            .map(String::valueOf)
            .toList();
    ProcessBuilder builder =
        new ProcessBuilder(command)
            .redirectErrorStream(true)
            .redirectOutput(ProcessBuilder.Redirect.DISCARD);
    builder.environment().put("COPPICE_MEMORY", "4g");
    Process doomed = builder.start();
    if (doomed.waitFor((long) (750 * whole.seconds()), TimeUnit.MILLISECONDS)) {
      throw new IllegalStateException("The fit ended before it could be killed.");
    }
    doomed.destroyForcibly().waitFor();
    bench.report("_SUCCESS after the kill", Files.exists(out.resolve("_SUCCESS")));

    Bench.Timed rerun = bench.time(Map.of("COPPICE_MEMORY", "4g"), out, command.toArray());
    Map<String, String> expected = SmallCensus.contents(whole.folder());
    Map<String, String> found = SmallCensus.contents(out);
    bench.report("A whole run", whole);
    bench.report("The rerun after a kill at three quarters", rerun);
    bench.report("Its stages", rerun.record().path("seconds"));
    bench.report("Its share of a whole run (target: under 0.8)", rerun.seconds() / whole.seconds());
    bench.report(
        "Files that differ (run.json has the times)",
        Stream.concat(expected.keySet().stream(), found.keySet().stream())
            .distinct()
            .filter(file -> !Objects.equals(expected.get(file), found.get(file)))
            .toList());
  }
}
