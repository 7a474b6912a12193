package org.coppice.diagnostics;

import java.io.Serializable;
import java.util.List;
import org.coppice.space.Community;
import org.coppice.space.Grid;

/**
 * Spatial block folds for held-out checks: about four blocks of each plot for each fold, placed so
 * that neighbouring blocks are in different folds.
 */
public record BlockFolds(List<Grid> blocks, int count) implements Serializable {
  private static final int BLOCKS_PER_FOLD = 4;

  public static BlockFolds of(Community community, int count) {
    return new BlockFolds(
        community.plots().stream()
            .map(
                plot ->
                    Grid.ofAbout(plot.window().bounds(), BLOCKS_PER_FOLD * Math.max(1.0, count)))
            .toList(),
        count);
  }

  /** The fold of a place. */
  int at(int plot, double x, double y) {
    Grid grid = blocks.get(plot);
    return count == 0
        ? 0
        : (plot + grid.column(x) + Math.min(grid.nx(), (int) Math.sqrt(count)) * grid.row(y))
            % count;
  }
}
