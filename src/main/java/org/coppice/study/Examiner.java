package org.coppice.study;

import java.io.Serializable;
import org.coppice.base.Streams;
import org.coppice.space.tile.MemoryForest;

/** Something that a study does to each forest. It runs inside a replicate, without Spark. */
@FunctionalInterface
public interface Examiner extends Serializable {
  /**
   * Analyses one forest and reports to the card. A {@link RunFailed} or {@link BadInput} is
   * counted, and the study goes on.
   */
  void apply(MemoryForest forest, Streams streams, Scorecard card);
}
