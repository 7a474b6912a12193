package org.coppice.simulation.sequential;

import java.util.Arrays;
import org.coppice.space.Box;
import org.coppice.space.Points;
import org.coppice.space.index.DynamicGrid;

/**
 * The state of a sequential assembly: the trees placed so far, and the weight that they give to a
 * place.
 */
final class Assembly {
  private static final double MAX_BOUNDS = 32_000_000;

  private final Associations rules;
  private final int count;
  private final double[][] logFactors;

  /** For each neighbour species and newcomer species, the log factor if it is above 0. */
  private final float[][] lifts;

  private final DynamicGrid cells;
  private final DynamicGrid.Found found = new DynamicGrid.Found();
  private final int[] species;
  private final int[] seen;
  private final Points.Builder placed;
  private final double reach;

  /** For each cell and species, the sum of the lifts of all trees that reach the cell. */
  private final float[] bounds;

  Assembly(Associations rules, Box box, int total) {
    this.rules = rules;
    count = rules.radii().length;
    logFactors = new double[count][count];
    lifts = new float[count][count];
    for (int i = 0; i < count; i++) {
      for (int j = 0; j < count; j++) {
        logFactors[i][j] = rules.logFactor(i, j);
        // A little more, against the rounding of sums of floats.
        lifts[j][i] = (float) (1.001 * Math.max(0, logFactors[i][j]));
      }
    }
    reach = Arrays.stream(rules.radii()).max().orElse(0);
    cells =
        new DynamicGrid(
            box,
            Math.min(
                box.diagonal(),
                Math.max(
                    reach / 2, DynamicGrid.side(box, Math.min(total / 2.0, MAX_BOUNDS / count)))));
    bounds = new float[cells.used.length * count];
    species = new int[total];
    seen = new int[count];
    placed = new Points.Builder(total);
  }

  void add(int a, double x, double y) {
    species[placed.size()] = a;
    cells.add(placed.size(), x, y, 1);
    placed.add(x, y, a, 1);
    float[] lift = lifts[a];
    for (int row = cells.row(y - reach); row <= cells.row(y + reach); row++) {
      double dy = Math.max(0, Math.abs(y - cells.ymin - (row + 0.5) * cells.side) - cells.side / 2);
      double across = Math.sqrt(Math.max(0, reach * reach - dy * dy));
      for (int column = cells.column(x - across); column <= cells.column(x + across); column++) {
        int first = (row * cells.nx + column) * count;
        for (int i = 0; i < count; i++) {
          bounds[first + i] += lift[i];
        }
      }
    }
  }

  /** Eq. 2, with each species' count capped as in eq. 4 (where the printed max must be min). */
  double logWeight(int a, double x, double y) {
    cells.within(x, y, rules.radii()[a], found);
    int[] neighbours = found.ids;
    for (int k = 0; k < found.size; k++) {
      neighbours[k] = species[neighbours[k]];
    }
    double sum = 0;
    for (int k = 0; k < found.size; k++) {
      sum += seen[neighbours[k]]++ < rules.saturations()[a] ? logFactors[a][neighbours[k]] : 0;
    }
    for (int k = 0; k < found.size; k++) {
      seen[neighbours[k]] = 0;
    }
    return sum;
  }

  /** At least {@link #logWeight}, at the cost of one look-up. */
  double bound(int a, double x, double y) {
    return bounds[(cells.row(y) * cells.nx + cells.column(x)) * count + a];
  }

  Points trees() {
    return placed.build();
  }
}
