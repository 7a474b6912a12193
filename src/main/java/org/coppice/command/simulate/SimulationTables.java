package org.coppice.command.simulate;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.LongSummaryStatistics;
import org.coppice.base.Numbers;
import org.coppice.cluster.Parts;
import org.coppice.schema.CensusSchemas.PlotWindows;
import org.coppice.schema.SimulationSchemas.ChainTraces;
import org.coppice.schema.SimulationSchemas.SimulatedCounts;
import org.coppice.schema.TableBuilder;
import org.coppice.simulation.Trace;
import org.coppice.space.Community;
import org.coppice.space.Points;
import org.coppice.table.Table;

/** The results of the simulate command, except the points. Replicates are numbered from 1. */
record SimulationTables(Community community, List<SimulationTables.Outline> samples) {
  /** Chains are kept for so many replicates. */
  private static final int TRACED = 20;

  /** A replicate without its points: each species' trees over all plots, and its chains. */
  record Outline(int[] counts, List<Trace> traces) implements Serializable {}

  static SimulationTables of(Community community, Parts<SimulatedBlock> blocks) {
    int species = community.speciesCount();
    List<Outline> outlines = new ArrayList<>();
    blocks.<List<Outline>>forEach(
        block ->
            block.samples().stream()
                .map(
                    sample ->
                        new Outline(Points.concat(sample.plots()).counts(species), sample.traces()))
                .toList(),
        outlines::addAll);
    return new SimulationTables(community, outlines);
  }

  /** Those of all replicates. */
  List<Trace> chains() {
    return samples.stream().flatMap(sample -> sample.traces().stream()).toList();
  }

  /**
   * Each species' trees in each replicate, over all plots. A replicate without trees shows only
   * here.
   */
  Table counts() {
    TableBuilder<SimulatedCounts> table = SimulatedCounts.TABLE.builder();
    for (int k = 0; k < samples.size(); k++) {
      int[] counts = samples.get(k).counts();
      for (int a = 0; a < counts.length; a++) {
        table
            .add()
            .set(SimulatedCounts.REPLICATE, k + 1)
            .set(SimulatedCounts.SPECIES, community.species().get(a))
            .set(SimulatedCounts.COUNT, counts[a]);
      }
    }
    return table.build();
  }

  Table windows() {
    TableBuilder<PlotWindows> table = PlotWindows.TABLE.builder().keepIf(false, PlotWindows.AREA);
    community
        .plots()
        .forEach(
            plot ->
                table
                    .add()
                    .set(PlotWindows.PLOT, plot.name())
                    .set(PlotWindows.WKT, plot.window().geometry().toText()));
    return table.build();
  }

  Table traces() {
    TableBuilder<ChainTraces> table = ChainTraces.TABLE.builder();
    for (int k = 0; k < Math.min(TRACED, samples.size()); k++) {
      for (Trace trace : samples.get(k).traces()) {
        for (int i = 0; i < trace.steps().length; i++) {
          table
              .add()
              .set(ChainTraces.REPLICATE, k + 1)
              .set(ChainTraces.PLOT, trace.plot())
              .set(ChainTraces.CHAIN, trace.chain())
              .set(ChainTraces.STEP, trace.steps()[i])
              .set(ChainTraces.COUNT, trace.counts()[i])
              .set(ChainTraces.LOG_DENSITY, trace.logDensities()[i])
              .set(ChainTraces.STATIONARY, trace.stationary());
        }
      }
    }
    return table.build();
  }

  /** The trees in each replicate. */
  LongSummaryStatistics sizes() {
    return samples.stream()
        .mapToLong(sample -> Arrays.stream(sample.counts()).asLongStream().sum())
        .summaryStatistics();
  }

  List<String> summary() {
    LongSummaryStatistics sizes = sizes();
    String patterns =
        samples.size() == 1 ? "1 pattern" : Numbers.count(samples.size()) + " patterns";
    String trees =
        Numbers.count(sizes.getMin())
            + (sizes.getMin() == sizes.getMax()
                ? " trees"
                : " to "
                    + Numbers.count(sizes.getMax())
                    + " trees (mean "
                    + Numbers.brief(sizes.getAverage())
                    + ")");
    List<String> lines =
        new ArrayList<>(
            List.of(
                patterns + " of " + community.speciesCount() + " species, with " + trees + "."));
    List<Trace> traces = chains();
    if (!traces.isEmpty()) {
      lines.add(
          "Markov chains: "
              + Numbers.count(traces.stream().filter(Trace::stationary).count())
              + " of "
              + Numbers.count(traces.size())
              + " stationary in counts and log density, after "
              + Numbers.count(
                  Math.round(traces.stream().mapToLong(Trace::length).average().orElse(0)))
              + " steps on average.");
    }
    return lines;
  }
}
