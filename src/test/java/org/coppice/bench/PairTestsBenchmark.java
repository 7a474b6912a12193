package org.coppice.bench;

import java.nio.file.Path;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Every BCI pair's Monte Carlo test, against spatstat's {@code Kcross} on a sample of pairs. */
final class PairTestsBenchmark implements Benchmark {
  private static final double CURVES = 82 * 82 * 1000;

  @Override
  public void run(Bench bench) throws Exception {
    Path census = bench.data().resolve("bci/adults.csv.gz");
    Bench.Timed ours =
        bench.coppice(
            "2g",
            "test",
            census,
            "--window",
            "0,1000,0,500",
            "--master",
            "local[2]",
            "--set",
            "test.simulations=999",
            "--set",
            "test.bandwidth=30",
            "--set",
            "test.r={from=0.5,to=15,step=0.5}");
    Matcher seconds =
        Pattern.compile("seconds (\\S+)").matcher(bench.rscript("kcross.R", census).output());
    if (!seconds.find()) {
      throw new IllegalStateException("kcross.R printed no time");
    }
    double each = Double.parseDouble(seconds.group(1));
    bench.report("82 x 82 pairs, 999 ipp simulations, whole command", ours);
    bench.report("spatstat Kcross, CPU ms for one pair", 1000 * each);
    bench.report("spatstat for all pairs and simulations, CPU hours", each * CURVES / 3600);
    bench.report("times less CPU than spatstat", each * CURVES / ours.cpuSeconds());
  }
}
