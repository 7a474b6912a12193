package org.coppice.bench;

import java.io.IOException;
import java.nio.file.Files;

/**
 * One million points and ten million at the same density, and the million with too little memory.
 */
class MillionsBenchmark implements Benchmark {
  @Override
  public void run(Bench bench) throws Exception {
    Scaling scaling = new Scaling(bench);
    Scaling.Census million = scaling.census(1_000_000, 0);
    Bench.Timed one = report(bench, "1 million", scaling.run(2, 9000, "fit", million, Scaling.FIT));
    Bench.Timed spilled =
        report(
            bench,
            "1 million, executors of 700 MB",
            scaling.run(2, 700, "fit", million, Scaling.FIT));
    bench.report(
        "  the same bytes",
        Files.mismatch(
                one.folder().resolve("coefficients.csv"),
                spilled.folder().resolve("coefficients.csv"))
            < 0);
    Bench.Timed ten =
        report(
            bench,
            "10 million",
            scaling.run(2, 9000, "fit", scaling.census(10_000_000, 0), Scaling.FIT));
    bench.report("10 million / 1 million", ten.seconds() / one.seconds());
  }

  private static Bench.Timed report(Bench bench, String label, Scaling.Logged run)
      throws IOException {
    bench.report(label, run.timed());
    bench.report("  stages, s", run.timed().record().path("seconds"));
    bench.report("  cached on disk, GB", run.spilledGigabytes());
    return run.timed();
  }
}
