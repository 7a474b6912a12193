package org.coppice.bench;

import java.nio.file.Path;

/** The cox command on BCI: Jalilian's five species, their bootstrap, and all adult species. */
final class CoxBenchmark implements Benchmark {
  @Override
  public void run(Bench bench) throws Exception {
    Path census = bench.data().resolve("bci/census2010.csv.gz");
    Path five = bench.root().resolve("conf/bci-jalilian.conf");
    Bench.Timed fit = bench.coppice("2g", "cox", census, "--config", five);
    bench.report("five species (target 30 s)", fit);
    bench.report("  of which the fit, s", fit.stage("fit"));
    Bench.Timed bootstrap =
        bench.coppice("2g", "cox", census, "--config", five, "--set", "cox.bootstrap=200");
    bench.report("with 200 bootstrap replicates (target 900 s)", bootstrap);
    bench.report("  of which the replicates, s", bootstrap.stage("bootstrap"));
    Bench.Timed adults =
        bench.coppice(
            "2g",
            "cox",
            bench.data().resolve("bci/adults.csv.gz"),
            "--window",
            "0,1000,0,500",
            "--set",
            "cox.range=75");
    bench.report("82 adult species with the lasso (target 600 s)", adults);
    bench.report("  of which the fit, s", adults.stage("fit"));
  }
}
