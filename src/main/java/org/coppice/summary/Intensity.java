package org.coppice.summary;

import java.io.Serializable;
import org.coppice.space.Plot;
import org.coppice.space.tile.Tile;

/** The intensity of each tree's own species at that tree, for inhomogeneous summaries. */
public interface Intensity extends Serializable {
  /** Takes it from the trees' marks. */
  Intensity MARKS = (plot, tile) -> tile.trees().mark();

  /**
   * A value for each tree that the tile sees. It need be right only where the tile sees {@link
   * #reach} further.
   */
  double[] at(Plot plot, Tile tile);

  /** How far from a tree the other trees affect its value. */
  default double reach() {
    return 0;
  }
}
