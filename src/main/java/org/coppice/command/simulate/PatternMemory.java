package org.coppice.command.simulate;

import org.coppice.base.Capacity;
import org.coppice.base.Numbers;
import org.coppice.settings.Settings;

/** The check that simulated patterns can be held, made before any is drawn. */
final class PatternMemory {
  /** Two coordinates, a mark and a species: the least that a tree takes. */
  static final double TREE_BYTES = 28;

  /** A row of counts.csv, as the driver and then the report hold it. */
  private static final double COUNT_BYTES = 300;

  private PatternMemory() {}

  /** Refuses so many replicates that even their species' counts would fill the driver. */
  static void requireOutlines(double counts, long heap, Settings settings) {
    if (counts * COUNT_BYTES > heap) {
      throw settings.bad(
          "simulate.replicates",
          "The species' counts in so many replicates take about "
              + Capacity.size(counts * COUNT_BYTES)
              + ", and the driver has "
              + Capacity.size((double) heap)
              + ". Give fewer, or raise COPPICE_MEMORY (with spark-submit, --driver-memory).");
    }
  }

  /** Refuses the setting that asks for so many trees, if they would fill this heap. */
  static void require(double trees, long heap, Settings settings, String key) {
    if (trees * TREE_BYTES > heap) {
      throw settings.bad(
          key,
          "That makes "
              + Numbers.brief(trees)
              + " trees, which take at least "
              + Capacity.size(trees * TREE_BYTES)
              + ", and there are "
              + Capacity.size((double) heap)
              + ". Give fewer, or raise COPPICE_MEMORY (with spark-submit, --driver-memory and --executor-memory).");
    }
  }
}
