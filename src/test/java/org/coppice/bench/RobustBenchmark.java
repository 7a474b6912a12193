package org.coppice.bench;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.descriptive.DescriptiveStatistics;
import org.coppice.Cli;
import org.coppice.table.Sheet;

/** The figures of the robust coefficients in docs/validation.md. It times nothing. */
class RobustBenchmark implements Benchmark {
  /** The method was not tuned on this seed or the four after it. */
  private static final int SEED = 9001;

  private static final String SCBI = "scbi/stems2013.csv.gz";

  @Override
  public void run(Bench bench) throws IOException {
    String[][] censuses = {
      {"bigwoods", "bigwoods/stems2014.csv.gz"},
      {"harvard", "harvard/trees2014.csv.gz"},
      {"bci", "bci/census2010.csv.gz"},
      {"scbi", SCBI}
    };
    for (String[] census : censuses) {
      study(bench, "real-" + census[0], census[1], "robust", 6);
    }
    study(bench, "flint-5.1", "", "fit", 500);
    study(bench, "flint-5.2", "", "fit", 300);
    study(bench, "flint-seven", "", "fit", 40);
    negatives(
        bench, "swamp", run(bench, "search", "swamp/points.csv.gz", "studies/flint-swamp", SEED));
    negatives(
        bench,
        "BCI",
        run(bench, "fit", "bci/adults.csv.gz", "bci-flint", SEED, "inference.robust=true"));
    seeds(bench, "SCBI, 10 cm or more", "prepare.min_diameter=100");
    for (String[] census : censuses) {
      study(bench, "real-" + census[0], census[1], "fit", 1);
    }
    seeds(bench, "SCBI, all trees", "prepare.min_count=50");
    seeds(bench, "SCBI, all trees, more dummies", "dummies.minimum=5000");
  }

  private record Done(Path folder, String printed) {}

  private static Done run(
      Bench bench, String command, String input, String config, int seed, String... settings)
      throws IOException {
    Path out = Files.createTempDirectory(bench.scratch(), "run").resolve("results");
    List<Object> arguments = new ArrayList<>(List.of(command));
    if (!input.isEmpty()) {
      arguments.add(bench.data().resolve(input));
    }
    Path file = bench.root().resolve("conf/" + config + ".conf");
    arguments.addAll(List.of("--config", file, "--seed", seed, "--out", out));
    Arrays.stream(settings).forEach(setting -> arguments.addAll(List.of("--set", setting)));
    return new Done(out, Cli.ok(arguments.toArray()).out());
  }

  private static void study(Bench bench, String name, String input, String rule, int forests)
      throws IOException {
    run(
            bench,
            "study",
            input,
            "studies/" + name,
            SEED,
            "study.rules=[" + rule + "]",
            "study.replicates=" + forests)
        .printed()
        .lines()
        .filter(
            line -> line.contains("intervals between species") || line.contains("trees on average"))
        .forEach(line -> bench.report(name, line));
  }

  private static int[] betweenSpecies(Sheet table) {
    return IntStream.range(0, table.size())
        .filter(row -> List.of("short", "medium").contains(table.text(row, "term")))
        .filter(row -> !table.text(row, "species").equals(table.text(row, "other")))
        .toArray();
  }

  /** What becomes of the negative coefficients between species. */
  private static void negatives(Bench bench, String name, Done fit) {
    Sheet table = Cli.table(fit.folder().resolve("coefficients.csv"));
    for (String term : List.of("short", "medium")) {
      int[] all =
          Arrays.stream(betweenSpecies(table))
              .filter(row -> table.text(row, "term").equals(term))
              .toArray();
      int[] negative = where(table, all, "estimate", -1);
      bench.report(
          name + ", " + term + ": all, negative, positive",
          List.of(all.length, negative.length, where(table, all, "estimate", 1).length));
      bench.report(
          "  of the negative: robust below 0, its interval below 0",
          List.of(
              where(table, negative, "robust", -1).length,
              where(table, negative, "robust_upper", -1).length));
      bench.report(
          "  of all: robust below 0, intervals below 0 and above",
          List.of(
              where(table, all, "robust", -1).length,
              where(table, all, "robust_upper", -1).length,
              where(table, all, "robust_lower", 1).length));
    }
  }

  private static int[] where(Sheet table, int[] rows, String column, int sign) {
    return Arrays.stream(rows)
        .filter(row -> sign * table.optionalNumber(row, column) > 0)
        .toArray();
  }

  /** How much each robust_se moves with the dummies of five seeds. */
  private static void seeds(Bench bench, String name, String setting) throws IOException {
    List<Sheet> tables = new ArrayList<>();
    for (int k = 0; k < 5; k++) {
      Done fit =
          run(
              bench,
              "fit",
              SCBI,
              "studies/real-scbi",
              SEED + k,
              setting,
              "penalty.steps=2",
              "penalty.ratio=0.9",
              "inference.calls=false",
              "inference.errors=false",
              "inference.robust=true");
      tables.add(Cli.table(fit.folder().resolve("coefficients.csv")));
    }
    DescriptiveStatistics deviations = new DescriptiveStatistics();
    DescriptiveStatistics ranges = new DescriptiveStatistics();
    for (int row : betweenSpecies(tables.get(0))) {
      DescriptiveStatistics errors = new DescriptiveStatistics();
      tables.forEach(table -> errors.addValue(table.optionalNumber(row, "robust_se")));
      deviations.addValue(errors.getStandardDeviation() / errors.getMean());
      ranges.addValue(errors.getMax() / errors.getMin() - 1);
    }
    bench.report(name + ": coefficients", deviations.getN());
    spread(bench, "standard deviation over mean", deviations);
    spread(bench, "largest over least, less 1", ranges);
  }

  private static void spread(Bench bench, String name, DescriptiveStatistics values) {
    bench.report("  " + name + ", median", values.getPercentile(50));
    bench.report("  " + name + ", most", values.getMax());
    bench.report(
        "  " + name + ", under 25%",
        Arrays.stream(values.getValues()).filter(value -> value < 0.25).count());
  }
}
