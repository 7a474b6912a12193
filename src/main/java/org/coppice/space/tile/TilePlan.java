package org.coppice.space.tile;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import org.coppice.base.Interruption;
import org.coppice.space.Box;
import org.coppice.space.Points;

/**
 * The geometry of a tile, before its trees are gathered.
 *
 * @param seen for each species, the box in which the tile sees every tree; it contains the core
 * @param near for each species, see {@link Tile#near(int)}
 */
public record TilePlan(int plot, Box core, Box[] seen, Box[] near) implements Serializable {
  /** The tiles of all plots, plot by plot. */
  public static List<TilePlan> of(List<CountGrid> plots, Tiling tiling, Buffer buffer) {
    List<TilePlan> plans = new ArrayList<>();
    for (int plot = 0; plot < plots.size(); plot++) {
      List<Box> cores = tiling.cores(plots.get(plot));
      Function<Box, TilePlan> plan =
          (cores.size() == 1 ? Buffer.of(0) : buffer).in(plot, plots.get(plot));
      cores.forEach(core -> plans.add(plan.apply(core)));
    }
    return plans;
  }

  /** The smallest box around all that the tile sees. */
  public Box padded() {
    return Arrays.stream(seen).reduce(core, Box::union);
  }

  public boolean sees(Points trees, int i) {
    return seen[trees.species()[i]].contains(trees.x()[i], trees.y()[i]);
  }

  /** The tile, cut out of all its plot's trees, which are in the order of {@link Points#sorted}. */
  public Tile cut(Points all) {
    Interruption.check();
    return new Tile(plot, core, all.filter(i -> sees(all, i)), near);
  }

  /** The tile, given the trees that it sees in any order. */
  public Tile with(Points trees) {
    return new Tile(plot, core, trees.sorted(), near);
  }
}
