package org.coppice.command.simulate;

import java.io.Serializable;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.coppice.base.PlaceSample;
import org.coppice.cluster.Parts;
import org.coppice.schema.NewRow;
import org.coppice.schema.SimulationSchemas.SimulatedPoints;
import org.coppice.schema.TableBuilder;
import org.coppice.simulation.Sample;
import org.coppice.space.Community;
import org.coppice.space.Plot;
import org.coppice.space.Points;
import org.coppice.table.Table;

/**
 * The table of simulated points, made in the driver or in a task.
 *
 * @param plots their names
 */
record PointTables(List<String> species, List<String> plots, boolean marks)
    implements Serializable {
  /** The table of all blocks, which hold so many points. */
  static Table of(Community community, boolean marks, Parts<SimulatedBlock> blocks, long points) {
    PointTables tables =
        new PointTables(
            community.species(), community.plots().stream().map(Plot::name).toList(), marks);
    return tables
        .table(blocks::stream, false)
        .spread(
            points,
            blocks.map(
                block ->
                    new Table.Piece(
                        tables.table(() -> Stream.of(block), false),
                        tables.table(() -> Stream.of(block), true))));
  }

  private Table table(Supplier<Stream<SimulatedBlock>> blocks, boolean sampled) {
    TableBuilder<SimulatedPoints> table =
        SimulatedPoints.TABLE
            .builder()
            .keepIf(marks, SimulatedPoints.MARK)
            .keepIf(plots.stream().anyMatch(name -> !name.isEmpty()), SimulatedPoints.PLOT);
    return table.streamed(
        () ->
            blocks
                .get()
                .flatMap(
                    block ->
                        IntStream.range(0, block.samples().size())
                            .filter(k -> !sampled || block.first() + k < PlaceSample.PATTERNS)
                            .boxed()
                            .flatMap(
                                k ->
                                    rows(
                                        table,
                                        block.first() + k,
                                        block.samples().get(k),
                                        sampled))));
  }

  private Stream<NewRow<SimulatedPoints>> rows(
      TableBuilder<SimulatedPoints> table, int replicate, Sample sample, boolean sampled) {
    double share = PlaceSample.SIZE / (double) SimulatedBlock.size(sample);
    return IntStream.range(0, plots.size())
        .boxed()
        .flatMap(
            plot -> {
              Points trees = sample.plots().get(plot).sorted();
              return IntStream.range(0, trees.size())
                  .filter(i -> !sampled || PlaceSample.holds(trees.x()[i], trees.y()[i], share))
                  .mapToObj(
                      i ->
                          table
                              .row()
                              .set(SimulatedPoints.REPLICATE, replicate + 1)
                              .set(SimulatedPoints.X, trees.x()[i])
                              .set(SimulatedPoints.Y, trees.y()[i])
                              .set(SimulatedPoints.SPECIES, species.get(trees.species()[i]))
                              .set(SimulatedPoints.MARK, trees.mark()[i])
                              .set(SimulatedPoints.PLOT, plots.get(plot)));
            });
  }
}
