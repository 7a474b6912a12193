package org.coppice.summary;

import java.io.Serializable;
import org.coppice.space.Community;

/** An accumulator for one summary function under one edge correction, for all ordered pairs. */
interface CurveSums extends Serializable {
  void add(Neighbours tree);

  /** Takes in another of the same kind. */
  void merge(CurveSums later);

  /** The estimate at each distance: NaN where no tree counts, and infinite where a weight is. */
  double[] curve(Community community, int species, int other);
}
