package org.coppice.command.simulate;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.coppice.base.Streams;
import org.coppice.cluster.Cluster;
import org.coppice.cluster.Parts;
import org.coppice.run.GroupRun;
import org.coppice.simulation.PointProcess;
import org.coppice.simulation.Sample;
import org.coppice.space.Points;

/**
 * A block of consecutive replicates: the unit in which simulated patterns are kept and written.
 *
 * @param first the number of the first, from 0
 */
record SimulatedBlock(int first, List<Sample> samples) implements Serializable {
  private static final int POINTS = 100_000;

  /** With so many replicates, one more costs little, and tells the size of an unknown process. */
  private static final int WORTH_A_TRIAL = 100;

  /**
   * Draws all replicates. A few come to the driver, which saves them as they finish. Many stay on
   * the executors, spilling to disk, until they are written.
   */
  static Parts<SimulatedBlock> draw(
      PointProcess process, int replicates, Cluster cluster, GroupRun run) {
    Streams streams = run.streamsOfGroup();
    long each = process.community().trees();
    if (each == 0 && replicates >= WORTH_A_TRIAL) {
      each =
          run.replicates()
              .run("trial", 1, k -> size(process.sample(Sample.streams(streams, k))))
              .get(0);
    }
    int length = (int) Math.max(1, POINTS / Math.max(1, each));
    int blocks = (replicates - 1) / length + 1;
    double points = (double) replicates * each;
    double bytes = points * PatternMemory.TREE_BYTES;
    if (bytes > cluster.capacity().driverHeap() / 2.0
        || (!cluster.capacity().keepsInDriver(bytes)
            && points > run.settings().whole("output.single_file_rows"))) {
      return Parts.numbers(cluster, blocks)
          .map(
              block ->
                  new SimulatedBlock(
                      block * length,
                      IntStream.range(0, Math.min(length, replicates - block * length))
                          .mapToObj(
                              k -> process.sample(Sample.streams(streams, block * length + k)))
                          .toList()))
          .cached();
    }
    List<Sample> all =
        run.replicates()
            .run("simulate", replicates, k -> process.sample(Sample.streams(streams, k)));
    List<SimulatedBlock> held = new ArrayList<>();
    for (int block = 0; block < blocks; block++) {
      int first = block * length;
      held.add(
          new SimulatedBlock(
              first, all.subList(first, first + Math.min(length, replicates - first))));
    }
    return Parts.inDriver(held);
  }

  static long size(Sample sample) {
    return sample.plots().stream().mapToLong(Points::size).sum();
  }
}
