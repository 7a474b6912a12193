package org.coppice.bench;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.IntStream;
import org.coppice.Cli;
import org.coppice.base.Numbers;
import org.coppice.io.Sheet;
import org.coppice.space.Span;

/**
 * Standard errors, cross-validation and a search on BCI, as multiples of the plain fit; and Flint's
 * Table 2.
 */
final class InferenceBenchmark implements Benchmark {
  private static final String PLAIN =
      "inference { errors = false, calls = false }, penalty.select = aic\n";

  @Override
  public void run(Bench bench) throws Exception {
    Bench.Timed flint = time(bench, "fit", "flint", "");
    bench.report("Flint's model, plain", flint);
    compare(
        bench,
        "  with standard errors",
        time(bench, "fit", "flint", "inference.errors = true"),
        flint);
    compare(
        bench,
        "  with standard errors of the step that bic chooses",
        time(bench, "fit", "flint", "inference.errors = true, penalty.select = bic"),
        flint);
    compare(
        bench,
        "  searching 20 short radii",
        time(bench, "search", "flint", "search.short.radius { from = 1, to = 20, step = 1 }"),
        flint);
    compare(
        bench,
        "  cross-validated on 6 x 3 blocks",
        time(
            bench,
            "fit",
            "flint",
            "penalty.select = cv_inverse, cv { blocks = [6, 3], border = 30 }"),
        flint);
    Bench.Timed rajala = time(bench, "fit", "rajala", "");
    bench.report("Rajala's model, plain", rajala);
    compare(
        bench,
        "  cross-validated on 6 x 3 blocks",
        time(
            bench,
            "fit",
            "rajala",
            "penalty.select = cv_inverse, cv { blocks = [6, 3], border = 30 }"),
        rajala);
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

  private static void compare(Bench bench, String label, Bench.Timed timed, Bench.Timed plain) {
    bench.report(
        label, Numbers.significant(timed.seconds() / plain.seconds(), 2) + " x plain: " + timed);
  }
}
