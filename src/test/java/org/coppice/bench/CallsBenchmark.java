package org.coppice.bench;

import java.util.Map;

/**
 * The time of the calls beside the rest of the same fit, on Lansing Woods and Barro Colorado
 * Island.
 */
class CallsBenchmark implements Benchmark {
  @Override
  public void run(Bench bench) throws Exception {
    report(bench, "Lansing", bench.coppice(Map.of(), "fit", "examples/lansing.csv"));
    report(
        bench,
        "BCI, 82 species",
        bench.coppice(
            "4g",
            "fit",
            bench.data().resolve("bci/adults.csv.gz"),
            "--config",
            "conf/bci-flint.conf",
            "--set",
            "inference.calls=auto"));
    // The path is cut short, since only the calls are timed here.
    Bench.Timed census =
        bench.coppice(
            "14g",
            "fit",
            bench.data().resolve("bci/census2010.csv.gz"),
            "--config",
            "conf/bci-flint.conf",
            "--set",
            "inference.calls=auto",
            "--set",
            "penalty.steps=2",
            "--set",
            "penalty.ratio=0.9");
    bench.report("BCI, 298 species: calls, s", census.record().path("seconds").path("calls"));
  }

  private static void report(Bench bench, String name, Bench.Timed fit) throws Exception {
    double calls = fit.record().path("seconds").path("calls").asDouble();
    bench.report(name + ": calls, s", calls);
    bench.report("  the rest of the run, s", fit.seconds() - calls);
  }
}
