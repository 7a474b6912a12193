package org.coppice.base;

import java.io.Serializable;

/**
 * The memory and cores that a run has. Ask it, and not the JVM, whether something belongs in the
 * driver, in one task, or spread over the executors.
 *
 * @param local whether tasks run in the driver's own JVM
 * @param cores how many tasks run at once, over all executors
 * @param driverHeap in bytes
 * @param executorHeap in bytes; the driver's if the cluster is local
 * @param executorCores how many tasks share one executor's heap
 * @param driverRows the most bytes of a design's rows that are kept in the driver
 */
public record Capacity(
    boolean local,
    int cores,
    long driverHeap,
    long executorHeap,
    int executorCores,
    long driverRows)
    implements Serializable {
  private static final long SMALL_CENSUS = 500_000;
  private static final double SMALL_MATRIX = 2e7;

  /** Larger fits gain more from tiles than from running side by side. */
  private static final long MAX_TASK_ROWS = 512L << 20;

  /** A fit in a task holds its rows, and about three times as much while it makes and uses them. */
  private static final long TASK_COPIES = 4;

  /** A tree takes 28 bytes, and is held three times while the pieces are joined and sorted. */
  private static final long COLLECTED_BYTES = 3 * 28;

  /** This JVM alone, with so many tasks at once. */
  public static Capacity ofThisJvm(int cores) {
    long heap = Runtime.getRuntime().maxMemory();
    return new Capacity(true, cores, heap, heap, cores, heap / 2);
  }

  /**
   * Whether any driver can hold so many trees. The limit is fixed, because the route that it picks
   * decides the order of a file's lines.
   */
  public static boolean isSmallCensus(long trees) {
    return trees <= SMALL_CENSUS;
  }

  /**
   * Whether any driver can hold a row of this width for each tree. The limit is fixed, because the
   * route that it picks decides the order of a sum.
   */
  public static boolean isSmallMatrix(long trees, int width) {
    return trees * width <= SMALL_MATRIX;
  }

  /** Whether rows of so many bytes are kept in the driver. */
  public boolean keepsInDriver(double rowBytes) {
    return rowBytes <= driverRows;
  }

  /** Whether so many trees are few enough to be worked on in the driver, which is quicker. */
  public boolean keepsTreesInDriver(long trees) {
    return keepsInDriver((double) trees * COLLECTED_BYTES) && canCollect(trees);
  }

  /** Whether a whole fit with rows of so many bytes can run in every task at once. */
  public boolean fitsInTask(double rowBytes) {
    return rowBytes <= (double) Math.min(MAX_TASK_ROWS, taskHeap() / TASK_COPIES);
  }

  /** One task's share of its executor's heap, in bytes. */
  public long taskHeap() {
    return executorHeap / executorCores;
  }

  /** Whether the driver can collect so many trees. */
  public boolean canCollect(long trees) {
    return trees * COLLECTED_BYTES <= driverHeap;
  }

  /** Stops a run that is about to collect more trees than the driver can hold. */
  public void requireRoomToCollect(long trees) {
    if (!canCollect(trees)) {
      throw new RunFailed(
          "A step of this run needs all "
              + Numbers.count(trees)
              + " trees in the driver. That takes about "
              + size((double) trees * COLLECTED_BYTES)
              + ", and the driver has "
              + size((double) driverHeap)
              + ". Raise COPPICE_MEMORY (with spark-submit, --driver-memory), or analyse a part of the census at a time.");
    }
  }

  /** Stops a run that is about to give each task more trees than it can hold. */
  public void requireRoomInTask(long trees) {
    if (trees * COLLECTED_BYTES > taskHeap()) {
      throw new RunFailed(
          "Each simulation of this run needs all "
              + Numbers.count(trees)
              + " trees in its task. That takes about "
              + size((double) trees * COLLECTED_BYTES)
              + ", and a task has "
              + size((double) taskHeap())
              + ". Raise COPPICE_MEMORY (with spark-submit, --executor-memory, or lower --executor-cores), or analyse a part of the census at a time.");
    }
  }

  /** Bytes as a message gives them. */
  public static String size(double bytes) {
    return bytes < 1e9
        ? Numbers.significant(bytes / 1e6, 2) + " MB"
        : Numbers.significant(bytes / 1e9, 3) + " GB";
  }
}
