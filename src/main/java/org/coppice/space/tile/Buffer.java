package org.coppice.space.tile;

import java.util.Arrays;
import java.util.function.Function;
import org.coppice.space.Box;

/**
 * The buffer of a tile: how far beyond its core it must see to answer exactly for the points that
 * it owns.
 */
@FunctionalInterface
public interface Buffer {
  /** The same distance for every species. */
  static Buffer of(double distance) {
    return (plot, counts) ->
        core -> {
          Box[] seen = new Box[counts.speciesCount()];
          Arrays.fill(seen, core.grow(distance * (1 + 1e-9)));
          return new TilePlan(plot, core, seen, seen);
        };
  }

  /** For one plot: from a tile's core to its plan. */
  Function<Box, TilePlan> in(int plot, CountGrid counts);
}
