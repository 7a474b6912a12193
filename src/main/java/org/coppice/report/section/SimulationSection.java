package org.coppice.report.section;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.coppice.base.Numbers;
import org.coppice.base.PlaceSample;
import org.coppice.report.figure.Colours;
import org.coppice.report.figure.Figure;
import org.coppice.report.figure.Mark;
import org.coppice.report.figure.Panel;
import org.coppice.report.page.Citation;
import org.coppice.report.page.EstimatePanels;
import org.coppice.report.page.Page;
import org.coppice.report.page.StemMap;
import org.coppice.report.page.StemSample;
import org.coppice.report.source.GroupTables;
import org.coppice.report.source.ResultRows;
import org.coppice.schema.Field;
import org.coppice.schema.SimulationSchemas.ChainTraces;
import org.coppice.schema.SimulationSchemas.SimulatedCounts;
import org.coppice.schema.SimulationSchemas.SimulatedPoints;
import org.coppice.space.Window;

/** Simulated patterns, their counts, and the traces of their Markov chains. */
public final class SimulationSection {
  private static final int PATTERNS = PlaceSample.PATTERNS;
  private static final int MAX_CHAINS = 40;
  private static final Map<String, String> PROCESSES =
      Map.of(
          "gibbs",
          "a Gibbs process (" + Citation.FLINT + ")",
          "poisson",
          "a Poisson process",
          "thomas",
          "a Thomas cluster process",
          "lgcp",
          "a log-Gaussian Cox process",
          "shot_noise",
          "a product-shot-noise Cox process (" + Citation.JALILIAN + ")",
          "sequential",
          "sequential assembly (" + Citation.SONG + ")");

  private SimulationSection() {}

  public static void write(GroupTables analysis, Page page) {
    if (!analysis.has(SimulatedPoints.TABLE)) {
      return;
    }
    ResultRows<SimulatedCounts> counts = analysis.table(SimulatedCounts.TABLE);
    int replicates = counts.distinct(SimulatedCounts.REPLICATE).size();
    page.heading("The patterns");
    patterns(analysis, counts, replicates, page);
    if (replicates > 1) {
      List<EstimatePanels.Item> items = new ArrayList<>();
      counts
          .split(SimulatedCounts.SPECIES)
          .forEach(
              (species, rows) -> {
                DoubleSummaryStatistics trees =
                    Arrays.stream(rows.numbers(SimulatedCounts.COUNT)).summaryStatistics();
                items.add(
                    new EstimatePanels.Item(
                        species, trees.getAverage(), trees.getMin(), trees.getMax(), Double.NaN));
              });
      page.figure(
          "counts",
          "Trees of each species",
          Figure.of(
              new EstimatePanels("trees", EstimatePanels.Scale.PLAIN, 0, "mean", "")
                  .panel("", items)),
          "The mean and the range over the " + Numbers.count(replicates) + " patterns.");
    }
    traces(analysis.table(ChainTraces.TABLE), page);
    page.method(
        "Patterns were drawn from "
            + (analysis.setting("simulate.groups").isEmpty()
                ? PROCESSES.getOrDefault(analysis.setting("simulate.process"), "the given process")
                : "independent groups of species, each with its own process")
            + (analysis.has(ChainTraces.TABLE) ? ", by Metropolis-Hastings chains." : "."));
  }

  private static void patterns(
      GroupTables analysis, ResultRows<SimulatedCounts> counts, int replicates, Page page) {
    int most = analysis.share(StemMap.MAX_STEMS);
    Map<String, Window> windows = analysis.windows();
    double first =
        Arrays.stream(counts.where(SimulatedCounts.REPLICATE, "1").numbers(SimulatedCounts.COUNT))
            .sum();
    int drawn = windows.size() > 1 || first * PATTERNS > most ? 1 : Math.min(PATTERNS, replicates);
    Map<String, String> plotOf = new HashMap<>();
    StemSample sample = new StemSample(most);
    boolean sampled =
        analysis.scanSample(
            SimulatedPoints.TABLE,
            entry -> {
              if (entry.number(SimulatedPoints.REPLICATE) <= drawn) {
                String title =
                    drawn > 1
                        ? "Replicate " + entry.text(SimulatedPoints.REPLICATE)
                        : entry.text(SimulatedPoints.PLOT);
                plotOf.putIfAbsent(title, entry.text(SimulatedPoints.PLOT));
                sample.add(
                    title,
                    entry.species(),
                    entry.number(SimulatedPoints.X),
                    entry.number(SimulatedPoints.Y));
              }
            });
    if (sampled) {
      sample.outOf(
          counts.stream()
              .filter(entry -> entry.number(SimulatedCounts.REPLICATE) <= drawn)
              .mapToLong(entry -> Math.round(entry.number(SimulatedCounts.COUNT)))
              .sum());
    }
    if (sample.seen() == 0) {
      page.paragraph("There is no tree to draw.");
    }
    page.figure(
        "patterns",
        drawn > 1
            ? "The first " + drawn + " patterns"
            : replicates > 1 ? "The first pattern" : "The pattern",
        StemMap.of(sample, title -> Optional.ofNullable(windows.get(plotOf.get(title)))),
        StemMap.caption(sample));
  }

  private static void traces(ResultRows<ChainTraces> traces, Page page) {
    if (traces.isEmpty()) {
      return;
    }
    Collection<ResultRows<ChainTraces>> chains =
        traces
            .splitBy(
                entry ->
                    List.of(
                        entry.text(ChainTraces.REPLICATE),
                        entry.text(ChainTraces.PLOT),
                        entry.text(ChainTraces.CHAIN)))
            .values();
    // Chains that did not settle come first, so that they are always drawn.
    List<ResultRows<ChainTraces>> drawn =
        chains.stream()
            .sorted(Comparator.comparing(chain -> chain.get(0).is(ChainTraces.STATIONARY)))
            .limit(MAX_CHAINS)
            .toList();
    List<Panel> panels = new ArrayList<>();
    for (Field.Numeric<ChainTraces> column : List.of(ChainTraces.COUNT, ChainTraces.LOG_DENSITY)) {
      panels.add(
          Panel.of(
              "",
              "step",
              column.equals(ChainTraces.COUNT) ? "trees" : "log density",
              drawn.stream()
                  .map(
                      chain -> {
                        boolean settled = chain.get(0).is(ChainTraces.STATIONARY);
                        return Mark.line(chain.numbers(ChainTraces.STEP), chain.numbers(column))
                            .size(1.1)
                            .opacity(drawn.size() > 3 ? 0.55 : 1)
                            .colour(settled ? Colours.BLUE : Colours.VERMILION)
                            .named(settled ? "stationary" : "not stationary");
                      })
                  .toList()));
    }
    page.heading("The chains");
    page.figure(
        "traces",
        "Traces of the Markov chains",
        Figure.of(panels, 2),
        "Chains drawn: "
            + drawn.size()
            + ". A chain has forgotten its start when both traces wander about a level. If one still drifts at its end, raise simulate.steps.");
  }
}
