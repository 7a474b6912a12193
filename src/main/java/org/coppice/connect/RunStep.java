package org.coppice.connect;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.api.java.UDF1;
import org.coppice.cluster.RelayCluster;

/**
 * A UDF that takes a run one step further. It takes a struct of the step's name, the {@link Order}
 * as JSON and a list of {@link Part}s, and gives a list of parts.
 *
 * <ol>
 *   <li>{@code start}, in one task, prepares the census. A run without groups ends here.
 *   <li>{@code work}, in a task for each part, analyses groups.
 *   <li>{@code finish}, in one task, writes the tables and the report. It gives the pieces of a zip
 *       file.
 * </ol>
 */
public final class RunStep implements UDF1<Row, byte[][]> {
  private static final long serialVersionUID = 1L;

  /** Far below the largest message of Spark Connect. */
  private static final int PIECE = 8 << 20;

  @Override
  public byte[][] call(Row step) throws IOException {
    List<byte[]> parts = step.getList(2);
    List<byte[]> next =
        switch (step.getString(0)) {
          case "start" -> start(Order.parse(step.getString(1)), parts);
          case "work" -> parts.stream().map(RunStep::work).toList();
          default -> pieces(finish(Order.parse(step.getString(1)), parts));
        };
    return next.toArray(byte[][]::new);
  }

  private static List<byte[]> start(Order order, List<byte[]> parts) throws IOException {
    // A batch's runs go on side by side, so they would not ask for their work in one order.
    RelayCluster cluster =
        order.isBatch() ? RelayCluster.lastPass(List.of()) : RelayCluster.firstPass();
    try {
      return List.of(Part.OUTCOME.wrap(TaskRun.outcome(order, parts, cluster)));
    } catch (RelayCluster.Postponed groupsAreNext) {
      List<byte[]> next = new ArrayList<>(parts);
      cluster.postponed().forEach(work -> next.add(Part.WORK.wrap(work)));
      return next;
    }
  }

  private static byte[] work(byte[] part) {
    return Part.WORK.is(part) ? Part.ANSWER.wrap(RelayCluster.answer(Part.content(part))) : part;
  }

  private static byte[] finish(Order order, List<byte[]> parts) throws IOException {
    List<byte[]> ended = Part.OUTCOME.among(parts);
    return ended.isEmpty()
        ? TaskRun.outcome(order, parts, RelayCluster.lastPass(Part.ANSWER.among(parts)))
        : ended.get(0);
  }

  private static List<byte[]> pieces(byte[] whole) {
    List<byte[]> pieces = new ArrayList<>();
    for (long from = 0; from < whole.length; from += PIECE) {
      pieces.add(Arrays.copyOfRange(whole, (int) from, (int) Math.min(whole.length, from + PIECE)));
    }
    return pieces;
  }
}
