package org.coppice.simulation.gibbs;

import java.util.function.IntUnaryOperator;
import org.coppice.gibbs.Potential;
import org.coppice.space.Points;
import org.coppice.space.index.DynamicGrid;

/**
 * The lower and upper processes of coupling from the past, with bounds on the interactions at a
 * point for any pattern between them. A neighbour's gain falls as the pattern grows, while the
 * point's own statistic rises, so each bound mixes the two patterns. The bounds of Flint et al.
 * (2022, supplement, section 3) do not, and need not hold.
 */
final class BoundingPatterns {
  private final PlotModel model;
  private final SpeciesGrids lower;
  private final SpeciesGrids upper;
  private final Points points;
  private final DynamicGrid.Found found = new DynamicGrid.Found();
  private double[] best = new double[0];
  private long work;

  /** Both patterns empty, for about so many of these points of each species. */
  BoundingPatterns(PlotModel model, Points points, IntUnaryOperator counts) {
    this.model = model;
    this.points = points;
    lower = new SpeciesGrids(model, counts);
    upper = new SpeciesGrids(model, counts);
  }

  /** The searches and neighbours that have been looked at. */
  long work() {
    return work;
  }

  void add(int i, boolean toLower) {
    (toLower ? lower : upper)
        .of(points.species()[i])
        .add(i, points.x()[i], points.y()[i], points.mark()[i]);
  }

  void remove(int i, boolean fromLower) {
    (fromLower ? lower : upper).of(points.species()[i]).remove(i, points.x()[i], points.y()[i]);
  }

  /** The most, or else the least, that the interactions can add to the log intensity of point i. */
  double bound(int i, boolean most) {
    int a = points.species()[i];
    double sum = 0;
    work++;
    for (int t = 0; t < model.weights().length; t++) {
      for (int b = 0; b < model.speciesCount(); b++) {
        double weight = model.weights()[t][a][b];
        if (weight != 0) {
          double statistic =
              most == weight > 0
                  ? statistic(i, t, b, upper, lower)
                  : statistic(i, t, b, lower, upper);
          sum +=
              weight
                  * (weight > 0
                      ? Math.min(statistic, StabilityBound.most(model, t, a))
                      : statistic);
        }
      }
    }
    return sum;
  }

  /** The point's own statistic against the neighbours, and their gains given the rivals. */
  private double statistic(int i, int term, int b, SpeciesGrids neighbours, SpeciesGrids rivals) {
    int a = points.species()[i];
    double x = points.x()[i];
    double y = points.y()[i];
    double mark = points.mark()[i];
    Potential potential = model.potentials(term)[a][b];
    neighbours
        .of(b)
        .within(x, y, potential.far() * model.stretch(mark, neighbours.largestMark(b)), found);
    work += found.size + 1;
    double sum = 0;
    for (int k = 0; k < found.size; k++) {
      int z = found.ids[k];
      double value =
          potential.at(
              model.model().distance(points.x()[z] - x, points.y()[z] - y, mark, points.mark()[z]));
      if (!model.saturates(term)) {
        sum += 2 * value;
      } else if (value > 0) {
        int n = search(rivals, a, potential, z, term);
        sum += Math.max(0, value - potential.atGap(best[n - 1]));
      }
    }
    if (model.saturates(term) && found.size > 0) {
      int n = search(neighbours, b, potential, i, term);
      for (int k = 0; k < n; k++) {
        sum += potential.atGap(best[k]);
      }
    }
    return sum;
  }

  /** Finds a point's strongest neighbours of a species, and gives how many count. */
  private int search(SpeciesGrids among, int species, Potential potential, int i, int term) {
    int n = Math.min(model.saturation(term, species), points.size());
    if (best.length < n) {
      best = new double[n];
    }
    among.strongest(
        species, potential, i, points.x()[i], points.y()[i], points.mark()[i], -1, best, 0, n);
    return n;
  }
}
