package org.coppice.diagnostics;

import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;

/**
 * One species' log conditional intensity in one plot, at some places: cells or its own trees. At a
 * tree it is that of the forest without the tree.
 *
 * @param cell each place's cell of the canvas, or -1 for a tree
 * @param heldOut the value by the refit without the place's fold; NaN if there is none
 */
record Surface(
    int plot, int species, int[] cell, double[] x, double[] y, double[] fitted, double[] heldOut)
    implements Serializable {
  int size() {
    return cell.length;
  }

  boolean isTree(int place) {
    return cell[place] < 0;
  }

  static Surface concat(int plot, int species, List<Surface> parts) {
    return new Surface(
        plot,
        species,
        parts.stream().flatMapToInt(part -> Arrays.stream(part.cell)).toArray(),
        all(parts, Surface::x),
        all(parts, Surface::y),
        all(parts, Surface::fitted),
        all(parts, Surface::heldOut));
  }

  private static double[] all(List<Surface> parts, Function<Surface, double[]> column) {
    return parts.stream().map(column).flatMapToDouble(Arrays::stream).toArray();
  }
}
