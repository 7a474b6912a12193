package org.coppice.summary;

import java.util.Arrays;
import org.coppice.space.Plot;
import org.coppice.space.Points;
import org.coppice.space.Window;
import org.coppice.space.WindowEdges;
import org.coppice.space.index.GridIndex;
import org.coppice.space.tile.Tile;

/**
 * The Epanechnikov kernel estimate of a species' intensity (Diggle 1985), with exact edge
 * corrections.
 *
 * @param bandwidth the radius of the kernel's support
 * @param leaveOneOut whether a tree is left out of the estimate at itself (Baddeley, Møller and
 *     Waagepetersen 2000)
 */
public record KernelIntensity(double bandwidth, Edge edge, boolean leaveOneOut)
    implements Intensity {
  /** What makes up for the kernel's mass outside the window. */
  public enum Edge {
    NONE,
    /** Divides by the mass inside of a kernel at the place of the estimate. */
    UNIFORM,
    /** Divides each tree's kernel by its own mass inside. */
    DIGGLE
  }

  /** The kernel's height at a squared distance. */
  public static double kernel(double squared, double bandwidth) {
    double support = bandwidth * bandwidth;
    return 2 / (Math.PI * support) * Math.max(0, 1 - squared / support);
  }

  @Override
  public double reach() {
    return bandwidth;
  }

  @Override
  public double[] at(Plot plot, Tile tile) {
    // A tile's trees are sorted by species, so the species' values follow one another.
    return Arrays.stream(tile.trees().bySpecies(plot.counts().length))
        .flatMapToDouble(own -> Arrays.stream(estimate(plot.window(), own, own, leaveOneOut)))
        .toArray();
  }

  /** The estimate from one species' trees at any places. */
  public double[] at(Window window, Points trees, Points places) {
    return estimate(window, trees, places, false);
  }

  private double[] estimate(Window window, Points trees, Points places, boolean skipOwn) {
    double[] ofTree = masses(window, trees, edge == Edge.DIGGLE);
    double[] ofPlace = masses(window, places, edge == Edge.UNIFORM);
    double[] values = new double[places.size()];
    new GridIndex(trees, bandwidth)
        .forEachPair(
            places,
            (i, j, dx, dy, squared) -> {
              if (!skipOwn || i != j) {
                values[i] += kernel(squared, bandwidth) / (ofTree[j] * ofPlace[i]);
              }
            });
    return values;
  }

  private double[] masses(Window window, Points at, boolean wanted) {
    double[] masses = new double[at.size()];
    Arrays.fill(masses, 1);
    if (wanted && at.size() > 0) {
      WindowEdges outline = new WindowEdges(window);
      for (int i = 0; i < masses.length; i++) {
        if (window.distanceToEdge(at.x()[i], at.y()[i]) < bandwidth) {
          masses[i] = outline.kernelShare(at.x()[i], at.y()[i], bandwidth);
        }
      }
    }
    return masses;
  }
}
