package org.coppice.bench;

import java.io.IOException;
import java.util.List;
import java.util.stream.Stream;

/** What the robust estimates cost with many species, and with many points and a small driver. */
class RobustScaleBenchmark implements Benchmark {
  /** The path is cut short, and nothing else is inferred. */
  private static final List<String> ROBUST_ALONE =
      Stream.of(
              "penalty.steps=2",
              "penalty.ratio=0.9",
              "inference.errors=false",
              "inference.calls=false",
              "inference.robust=true")
          .flatMap(setting -> Stream.of("--set", setting))
          .toList();

  @Override
  public void run(Bench bench) throws Exception {
    for (String census : List.of("adults", "census2010")) {
      Stream<Object> command =
          Stream.of(
              "fit", bench.data().resolve("bci/" + census + ".csv.gz"), "--window", "0,1000,0,500");
      report(
          bench,
          "BCI " + census + ", 7 GB",
          bench.coppice("7g", Stream.concat(command, ROBUST_ALONE.stream()).toArray()));
    }
    Scaling scaling = new Scaling(bench);
    report(
        bench,
        "10 million",
        scaling.run(2, 9000, "fit", scaling.census(10_000_000, 0), ROBUST_ALONE).timed());
  }

  private static void report(Bench bench, String label, Bench.Timed fit) throws IOException {
    bench.report(label, fit);
    bench.report("  design, s", fit.stage("design"));
    bench.report("  robust, s", fit.stage("robust"));
  }
}
