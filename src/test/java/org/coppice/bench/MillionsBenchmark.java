package org.coppice.bench;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.function.IntPredicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.coppice.Cli;
import org.coppice.table.Sheet;

/**
 * The default fit of one million points and of ten million at the same density, with a driver of 2
 * GB and two executors. It fails unless every pair has a q and effects, and the planted pairs are
 * called. The variable MILLIONS_POINTS gives another size for the smaller census.
 */
class MillionsBenchmark implements Benchmark {
  private static final int EXECUTOR_MEGABYTES = 9000;

  /** Of 10 types, with each type and itself. */
  private static final int PAIRS = 55;

  private static final Set<String> PLANTED = Set.of("t3-t4", "t8-t9");

  @Override
  public void run(Bench bench) throws Exception {
    int points = Integer.parseInt(System.getenv().getOrDefault("MILLIONS_POINTS", "1000000"));
    double one = fit(bench, points);
    bench.report("ten times the points / the time (at most 12)", fit(bench, 10 * points) / one);
    Scaling.Census census = new Scaling(bench).census(points, 0);
    Path roomy = shortPath(bench, census, EXECUTOR_MEGABYTES);
    bench.report("  the same bytes", Files.mismatch(roomy, shortPath(bench, census, 700)) < 0);
  }

  /** The coefficients of a short path, from executors that may be too small to hold the rows. */
  private static Path shortPath(Bench bench, Scaling.Census census, int megabytes)
      throws Exception {
    Scaling.Logged run = new Scaling(bench).run(2, megabytes, "fit", census, Scaling.FIT);
    bench.report("A short path, executors of " + megabytes + " MB", run.timed());
    bench.report("  cached on disk, GB", run.spilledGigabytes());
    return run.timed().folder().resolve("coefficients.csv");
  }

  private static double fit(Bench bench, int points) throws Exception {
    Scaling scaling = new Scaling(bench);
    Scaling.Logged run =
        scaling.run(2, EXECUTOR_MEGABYTES, "fit", scaling.census(points, 0), List.of());
    bench.report(points + " points", run.timed());
    JsonNode record = run.timed().record();
    bench.report("  stages, s", record.path("seconds"));
    bench.report("  counts", record.path("counts"));
    bench.report("  warnings", record.path("warnings"));
    reportCosts(bench, run, points);
    checkAnswer(bench, run.timed());
    return run.timed().seconds();
  }

  /** What the cost model and the projection in docs/performance.md need. */
  private static void reportCosts(Bench bench, Scaling.Logged run, int points) throws IOException {
    JsonNode seconds = run.timed().record().path("seconds");
    seconds
        .fields()
        .forEachRemaining(
            stage ->
                bench.report(
                    "  " + stage.getKey() + ", µs of both cores for each point",
                    2e6 * stage.getValue().asDouble() / points));
    double busy = run.sum("/Task Metrics/Executor Run Time") / 1e3;
    bench.report("  tasks", run.tasks().size());
    bench.report(
        "  Spark stages",
        run.tasks().stream().map(task -> task.path("Stage ID")).distinct().count());
    bench.report("  in tasks, µs of a core for each point", 1e6 * busy / points);
    bench.report("  outside tasks, s", run.timed().seconds() - busy / 2);
    bench.report(
        "  shuffled, bytes for each point",
        run.sum("/Task Metrics/Shuffle Write Metrics/Shuffle Bytes Written") / points);
    bench.report("  sent to the driver, MB", run.sum("/Task Metrics/Result Size") / 1e6);
    bench.report("  cached in all, bytes for each point", 1e9 * run.cachedGigabytes() / points);
    bench.report("  cached on disk, GB", run.spilledGigabytes());
    bench.report("  the driver's most heap after a collection, MB", run.driverMegabytes());
  }

  private static void checkAnswer(Bench bench, Bench.Timed fit) {
    Sheet pairs = Cli.table(fit.folder().resolve("interactions.csv"));
    Sheet effects = Cli.table(fit.folder().resolve("effects.csv"));
    int tested = pairs(pairs, row -> !pairs.text(row, "q").isEmpty()).size();
    int measured = pairs(effects, row -> !effects.text(row, "ratio").isEmpty()).size();
    Set<String> called = pairs(pairs, row -> pairs.text(row, "call").equals("direct"));
    bench.report(
        "  pairs with a q, and with effects", tested + " and " + measured + " of " + PAIRS);
    bench.report("  direct pairs", called.stream().sorted().toList());
    if (tested != PAIRS
        || measured != PAIRS
        || !called.containsAll(PLANTED)
        || !Files.exists(fit.folder().resolve("report.html"))) {
      throw new IllegalStateException("The answer in " + fit.folder() + " is not whole.");
    }
  }

  private static Set<String> pairs(Sheet table, IntPredicate wanted) {
    return IntStream.range(0, table.size())
        .filter(wanted)
        .mapToObj(row -> table.text(row, "species") + "-" + table.text(row, "other"))
        .collect(Collectors.toSet());
  }
}
