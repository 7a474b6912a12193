package org.coppice.calls.lattice;

import java.io.Serializable;
import org.coppice.space.Box;
import org.coppice.space.Points;

/**
 * A panel's lattice with a halo of cells on the sides where its plot goes on. The models count
 * neighbours there too. Otherwise they would all err alike along the cuts, and over many panels
 * that passes for attraction.
 *
 * @param cover that of the panel and the halo together
 * @param left the halo's columns before the panel's first
 * @param bottom the halo's rows below the panel's first
 */
public record Margin(CellCover cover, int left, int bottom) implements Serializable {
  /** The width of a halo, in cells. */
  static final int CELLS = 16;

  /** The trees of a species that are in the halo, from a rim that is measured from the panel. */
  Points of(int species, Points rim) {
    Lattice wide = cover.lattice();
    Box box =
        new Box(
            -left * wide.dx(),
            (wide.nx() - left) * wide.dx(),
            -bottom * wide.dy(),
            (wide.ny() - bottom) * wide.dy());
    return rim.filter(i -> rim.species()[i] == species && box.contains(rim.x()[i], rim.y()[i]));
  }

  /** The cells of trees that are measured from the panel's corner. */
  public int[] cells(Points trees) {
    Lattice wide = cover.lattice();
    int[] cells = new int[trees.size()];
    for (int i = 0; i < cells.length; i++) {
      cells[i] = wide.cell(trees.x()[i] + left * wide.dx(), trees.y()[i] + bottom * wide.dy());
    }
    return cells;
  }
}
