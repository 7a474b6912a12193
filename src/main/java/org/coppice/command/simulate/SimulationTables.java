package org.coppice.command.simulate;

import java.util.ArrayList;
import java.util.List;
import java.util.LongSummaryStatistics;
import java.util.stream.IntStream;
import org.coppice.base.Numbers;
import org.coppice.simulation.Sample;
import org.coppice.simulation.Trace;
import org.coppice.space.Community;
import org.coppice.space.Points;
import org.coppice.table.Column;
import org.coppice.table.Table;
import org.jspecify.annotations.Nullable;

/** The results of the simulate command. Replicates are numbered from 1. */
record SimulationTables(Community community, List<Sample> samples) {
  /** Chains are kept for so many replicates. */
  private static final int TRACED = 20;

  private boolean hasPlots() {
    return community.plots().stream().anyMatch(plot -> !plot.name().isEmpty());
  }

  Table points(boolean marks) {
    List<Column> columns =
        new ArrayList<>(
            List.of(
                Column.whole("replicate"),
                Column.exact("x"),
                Column.exact("y"),
                Column.text("species")));
    boolean plots = hasPlots();
    if (marks) {
      columns.add(Column.exact("mark"));
    }
    if (plots) {
      columns.add(Column.text("plot"));
    }
    int plotCount = community.plots().size();
    return Table.streamed(
        columns,
        () ->
            IntStream.range(0, samples.size() * plotCount)
                .boxed()
                .flatMap(
                    part -> {
                      Points trees =
                          samples.get(part / plotCount).plots().get(part % plotCount).sorted();
                      return IntStream.range(0, trees.size())
                          .<@Nullable Object[]>mapToObj(
                              i -> {
                                @Nullable Object[] row = new Object[columns.size()];
                                row[0] = part / plotCount + 1;
                                row[1] = trees.x()[i];
                                row[2] = trees.y()[i];
                                row[3] = community.species().get(trees.species()[i]);
                                if (marks) {
                                  row[4] = trees.mark()[i];
                                }
                                if (plots) {
                                  row[row.length - 1] =
                                      community.plots().get(part % plotCount).name();
                                }
                                return row;
                              });
                    }));
  }

  /**
   * Each species' trees in each replicate, over all plots. A replicate without trees shows only
   * here.
   */
  Table counts() {
    Table table =
        new Table(Column.whole("replicate"), Column.text("species"), Column.whole("count"));
    for (int k = 0; k < samples.size(); k++) {
      int[] counts = Points.concat(samples.get(k).plots()).counts(community.speciesCount());
      for (int a = 0; a < counts.length; a++) {
        table.add(k + 1, community.species().get(a), counts[a]);
      }
    }
    return table;
  }

  Table windows() {
    Table table = new Table(Column.text("plot"), Column.text("wkt"));
    community.plots().forEach(plot -> table.add(plot.name(), plot.window().geometry().toText()));
    return table;
  }

  Table traces() {
    Table table =
        new Table(
            Column.whole("replicate"),
            Column.text("plot"),
            Column.text("chain"),
            Column.whole("step"),
            Column.whole("count"),
            Column.number("log_density"),
            Column.flag("stationary"));
    for (int k = 0; k < Math.min(TRACED, samples.size()); k++) {
      for (Trace trace : samples.get(k).traces()) {
        for (int i = 0; i < trace.steps().length; i++) {
          table.add(
              k + 1,
              trace.plot(),
              trace.chain(),
              trace.steps()[i],
              trace.counts()[i],
              trace.logDensities()[i],
              trace.stationary());
        }
      }
    }
    return table;
  }

  /** The trees in each replicate. */
  LongSummaryStatistics sizes() {
    return samples.stream()
        .mapToLong(sample -> sample.plots().stream().mapToLong(Points::size).sum())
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
    List<Trace> traces = samples.stream().flatMap(sample -> sample.traces().stream()).toList();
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
