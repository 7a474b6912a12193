package org.coppice.command.simulate;

import org.coppice.base.Capacity;
import org.coppice.base.Numbers;
import org.coppice.settings.Settings;

/** The check that simulated patterns can be held, made before any is drawn. */
final class PatternMemory {
  /** Two coordinates, a mark and a species: the least that a tree takes. */
  private static final double TREE_BYTES = 28;

  private PatternMemory() {}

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
