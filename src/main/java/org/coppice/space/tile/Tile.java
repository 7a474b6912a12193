package org.coppice.space.tile;

import java.io.Serializable;
import org.coppice.space.Box;
import org.coppice.space.Points;

/**
 * A tile: a rectangle of one plot with its border buffer. It answers for the points that it owns,
 * and also sees those in its buffer.
 *
 * @param plot an index into {@link org.coppice.space.Community#plots}
 * @param core the region that it owns. The outer sides of outer tiles are at infinity, so every
 *     point of the plane has exactly one owner
 * @param trees all that it sees, in the order of {@link Points#sorted}
 * @param near a box for each species, or none at all if the tile is a whole plot
 */
public record Tile(int plot, Box core, Points trees, Box[] near) implements Serializable {
  /** A whole plot as one tile, given its trees in the order of {@link Points#sorted}. */
  public static Tile whole(int plot, Points trees) {
    return new Tile(plot, Box.PLANE, trees, new Box[0]);
  }

  public boolean owns(double x, double y) {
    return core.owns(x, y);
  }

  /** Whether it owns the tree with this index. */
  public boolean owns(int tree) {
    return core.owns(trees.x()[tree], trees.y()[tree]);
  }

  /** The box that holds every tree to which an owned point of this species can matter. */
  public Box near(int species) {
    return near.length == 0 ? Box.PLANE : near[species];
  }
}
