package org.coppice.summary;

import java.util.Arrays;
import org.coppice.space.SetCovariance;
import org.coppice.space.Window;
import org.coppice.space.WindowEdges;
import org.coppice.space.index.GridIndex;
import org.coppice.space.tile.Tile;
import org.jspecify.annotations.Nullable;

/**
 * The neighbours of one tree of a tile at a time, with their edge weights. Every estimator of a
 * sweep reads the same search.
 */
final class Neighbours {
  private final Tile tile;
  private final Window window;
  private final WindowEdges outline;
  private final SetCovariance covariance;
  private final GridIndex index;
  private final double @Nullable [] intensity;
  private final int[] found;
  private final double[] translation;
  private final double[] isotropic;
  private int tree;
  private int count;
  private double edge;

  /** With the intensity at each of the tile's trees, or null for homogeneous estimates. */
  Neighbours(Tile tile, Window window, double reach, double @Nullable [] intensity) {
    this.tile = tile;
    this.window = window;
    this.intensity = intensity;
    outline = new WindowEdges(window);
    covariance = SetCovariance.of(window);
    index = new GridIndex(tile.trees(), reach);
    found = new int[index.size()];
    translation = new double[index.size()];
    isotropic = new double[index.size()];
  }

  /** Turns to this tree of the tile. */
  void moveTo(int centre) {
    tree = centre;
    double x = tile.trees().x()[tree];
    double y = tile.trees().y()[tree];
    edge = window.distanceToEdge(x, y);
    int near = index.near(x, y, 0, found);
    count = 0;
    for (int n = 0; n < near; n++) {
      int other = index.index()[found[n]];
      if (other != tree) {
        found[count++] = other;
      }
    }
    Arrays.fill(translation, 0, count, 0);
    Arrays.fill(isotropic, 0, count, 0);
  }

  int plot() {
    return tile.plot();
  }

  int count() {
    return count;
  }

  /** The tree's distance to the window's edge. */
  double edge() {
    return edge;
  }

  int species() {
    return tile.trees().species()[tree];
  }

  int species(int n) {
    return tile.trees().species()[found[n]];
  }

  /** 1 over the intensity at the tree; 1 for homogeneous estimates. */
  double sparseness() {
    return intensity == null ? 1 : 1 / intensity[tree];
  }

  double sparseness(int n) {
    return intensity == null ? 1 : 1 / intensity[found[n]];
  }

  double squared(int n) {
    return dx(n) * dx(n) + dy(n) * dy(n);
  }

  private double dx(int n) {
    return tile.trees().x()[found[n]] - tile.trees().x()[tree];
  }

  private double dy(int n) {
    return tile.trees().y()[found[n]] - tile.trees().y()[tree];
  }

  /** The edge weight of the pair with the nth neighbour, worked out at its first use. */
  double weight(Correction correction, int n) {
    if (correction == Correction.TRANSLATION) {
      if (translation[n] == 0) {
        translation[n] = inverse(covariance.overlap(dx(n), dy(n)) / window.area());
      }
      return translation[n];
    }
    if (correction == Correction.ISOTROPIC) {
      if (isotropic[n] == 0) {
        double distance = Math.sqrt(squared(n));
        isotropic[n] =
            distance <= edge
                ? 1
                : inverse(
                    outline.circleShare(tile.trees().x()[tree], tile.trees().y()[tree], distance));
      }
      return isotropic[n];
    }
    return 1;
  }

  /** A share that is 0 but for rounding has no inverse. */
  private static double inverse(double share) {
    return share > 1e-12 ? 1 / share : Double.POSITIVE_INFINITY;
  }
}
