package org.coppice.simulation;

import java.io.Serializable;
import org.coppice.base.Streams;
import org.coppice.space.Community;
import org.coppice.space.tile.MemoryForest;

/**
 * A multitype point process: implement it to give {@code simulate} and {@code study} a new kind of
 * forest. Several threads may draw from one instance at once.
 */
public interface PointProcess extends Serializable {
  /** The species, plots and covariates. Counts are those aimed at, or 0 where none are known. */
  Community community();

  /** One realisation, which depends on nothing but the streams. */
  Sample sample(Streams streams);

  /** What a fit to a realisation should find. */
  Truth truth();

  /** One realisation, ready for analysis. */
  default MemoryForest forest(Streams streams) {
    return sample(streams).forest(community());
  }
}
