package org.coppice.bench;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.IntStream;
import org.coppice.Cli;
import org.coppice.base.Numbers;
import org.coppice.space.Span;
import org.coppice.table.Sheet;

/**
 * Standard errors, cross-validation and a search on BCI, as multiples of the plain fit; and Flint's
 * Table 2.
 */
final class InferenceBenchmark implements Benchmark {
  private static final String PLAIN =
      "inference { errors = false, calls = false }, penalty.select = aic\n";

  @Override
  public void run(Bench bench) throws Exception {
    compare(
        bench,
        "Standard errors of the step that bic chooses",
        "fit",
        "flint",
        "inference.errors = true, penalty.select = bic");
    compare(
        bench,
        "Standard errors of the step that aic chooses",
        "fit",
        "flint",
        "inference.errors = true");
    compare(
        bench,
        "A search over 20 short radii",
        "search",
        "flint",
        "search.short.radius { from = 1, to = 20, step = 1 }");
    compare(
        bench,
        "Cross-validation of Rajala's model on 6 x 3 blocks",
        "fit",
        "rajala",
        "penalty.select = cv_inverse, cv { blocks = [6, 3], border = 30 }");
    Bench.Timed study = bench.coppice("4g", "study", "--config", "conf/studies/flint-table2.conf");
    Sheet table = Cli.table(study.folder().resolve("study.csv"));
    Span coverages =
        Span.of(
            IntStream.range(0, table.size())
                .mapToDouble(row -> table.number(row, "coverage"))
                .toArray());
    bench.report(
        "Flint's Table 2", study + ", coverages " + coverages.least() + " to " + coverages.most());
  }

  private static Bench.Timed time(Bench bench, String command, String model, String settings)
      throws Exception {
    Path more =
        Files.writeString(
            Files.createTempFile(bench.scratch(), "inference", ".conf"), PLAIN + settings);
    return bench.coppice(
        "4g",
        command,
        bench.data().resolve("bci/adults.csv.gz"),
        "--config",
        "conf/bci-" + model + ".conf",
        "--config",
        more);
  }

  /**
   * Against the mean of a plain fit before and one after, since a shared machine's speed drifts.
   */
  private static void compare(
      Bench bench, String label, String command, String model, String settings) throws Exception {
    double before = time(bench, "fit", model, "").seconds();
    Bench.Timed timed = time(bench, command, model, settings);
    double plain = (before + time(bench, "fit", model, "").seconds()) / 2;
    bench.report(
        label,
        Numbers.significant(timed.seconds() / plain, 2)
            + " x "
            + Numbers.significant(plain, 3)
            + " s: "
            + timed);
  }
}
