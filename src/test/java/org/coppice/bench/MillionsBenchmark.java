package org.coppice.bench;

import java.io.IOException;
import java.nio.file.Files;
import java.util.List;
import java.util.stream.IntStream;
import org.coppice.Cli;
import org.coppice.table.Sheet;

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
    calls(bench);
  }

  private static Bench.Timed report(Bench bench, String label, Scaling.Logged run)
      throws IOException {
    bench.report(label, run.timed());
    bench.report("  stages, s", run.timed().record().path("seconds"));
    bench.report("  cached on disk, GB", run.spilledGigabytes());
    return run.timed();
  }

  /** The path is cut short, since only the calls are timed here. */
  private static final List<String> SHORT_FIT =
      List.of(
          "--set",
          "penalty.steps=2",
          "--set",
          "penalty.ratio=0.9",
          "--set",
          "inference.errors=false");

  /** The calls at both sizes. Of the 10 types, t4 follows t3 and t9 follows t8. */
  private static void calls(Bench bench) throws Exception {
    double one = calls(bench, 1_000_000);
    bench.report("10 million / 1 million", calls(bench, 10_000_000) / one);
  }

  private static double calls(Bench bench, int trees) throws Exception {
    Scaling scaling = new Scaling(bench);
    Bench.Timed fit = scaling.run(2, 9000, "fit", scaling.census(trees, 0), SHORT_FIT).timed();
    Sheet pairs = Cli.table(fit.folder().resolve("interactions.csv"));
    bench.report(trees + " points: calls, s", fit.stage("calls"));
    bench.report(
        "  pairs with a q",
        IntStream.range(0, pairs.size()).filter(row -> !pairs.text(row, "q").isEmpty()).count());
    bench.report(
        "  direct pairs",
        IntStream.range(0, pairs.size())
            .filter(row -> pairs.text(row, "call").equals("direct"))
            .mapToObj(row -> pairs.text(row, "species") + "-" + pairs.text(row, "other"))
            .toList());
    return fit.stage("calls");
  }
}
