package org.coppice.calls.score;

import org.coppice.calls.lattice.CellCover;
import org.coppice.calls.lattice.Fields;
import org.coppice.calls.lattice.Lattice;
import org.coppice.calls.lattice.Neighbourhood;
import org.coppice.calls.residual.WeightedResiduals;
import org.coppice.space.Points;

/**
 * A species' smoothed residual field in one panel: the weight of its trees round each place, less
 * what is expected. A tree of another species adds that much to the pair's statistic.
 *
 * @param counts the weight of trees round each cell, on the neighbourhood's lattice
 * @param field the surplus on that lattice
 * @param powers the mean of its square, cube and fourth power over each cell
 * @param detail the integral of the square of what the trees' exact places add to the counts
 */
record Surplus(float[] counts, float[] field, float[][] powers, double detail) {
  /** An exact disc is integrated on points this many to its radius. */
  private static final double POINTS_TO_RADIUS = 2;

  static Surplus of(
      WeightedResiduals species, Neighbourhood near, CellCover cover, float[] shares) {
    float[] counts = near.inDisc(species.counts());
    float[] field = near.weighted(species.residuals());
    if (!near.exact()) {
      return new Surplus(counts, field, powers(field), 0);
    }
    float gain = (float) (1 + near.contrast());
    float[] bare = field.clone();
    Fields.add(-gain, counts, bare);
    Discs discs = new Discs(species.trees(), cover, near.radius());
    float[][] powers = powers(bare);
    float[] reached = new float[field.length];
    float[][] inDiscs = new float[powers.length][field.length];
    double[] detail = new double[1];
    discs.integrate(
        (cell, weight, share) -> {
          double value = bare[cell] + gain * weight;
          reached[cell] += (float) share;
          inDiscs[0][cell] += (float) (share * value * value);
          inDiscs[1][cell] += (float) (share * value * value * value);
          inDiscs[2][cell] += (float) (share * value * value * value * value);
          detail[0] += share * (weight - counts[cell]) * (weight - counts[cell]);
        });
    for (int u = 0; u < field.length; u++) {
      if (reached[u] > 0 || counts[u] != 0) {
        float rest = Math.max(0, shares[u] - reached[u]);
        detail[0] += rest * counts[u] * counts[u];
        for (int p = 0; p < powers.length && reached[u] > 0; p++) {
          powers[p][u] = (inDiscs[p][u] + rest * powers[p][u]) / (reached[u] + rest);
        }
      }
    }
    return new Surplus(counts, field, powers, detail[0] * near.lattice().cellArea());
  }

  private static float[][] powers(float[] field) {
    float[] squares = Fields.times(field, field);
    return new float[][] {squares, Fields.times(squares, field), Fields.times(squares, squares)};
  }

  /** Takes one point of an integral. */
  @FunctionalInterface
  private interface Node {
    /** With the weight of the trees round it, and the share of its cell that it stands for. */
    void add(int cell, double weight, double share);
  }

  /** The union of the discs round some trees, which are in the order of their cells. */
  private static final class Discs {
    private final Points trees;
    private final CellCover cover;
    private final Lattice lattice;
    private final double radius;
    private final int[] cells;
    private final int[] neighbours;

    Discs(Points trees, CellCover cover, double radius) {
      this.trees = trees;
      this.cover = cover;
      this.radius = radius;
      lattice = cover.lattice();
      cells = new int[trees.size()];
      neighbours = new int[trees.size()];
      for (int i = 0; i < cells.length; i++) {
        cells[i] = lattice.cell(trees.x()[i], trees.y()[i]);
      }
    }

    /** Visits each point of a fine grid that is in a disc once, from the first tree that has it. */
    void integrate(Node node) {
      double across = Math.ceil(POINTS_TO_RADIUS * lattice.dx() / radius);
      double up = Math.ceil(POINTS_TO_RADIUS * lattice.dy() / radius);
      double dx = lattice.dx() / across;
      double dy = lattice.dy() / up;
      int rows = (int) Math.min(lattice.ny(), Math.ceil(2 * radius / lattice.dy()));
      int[] next = new int[2 * rows + 1];
      for (int i = 0; i < cells.length; i++) {
        double x = trees.x()[i];
        double y = trees.y()[i];
        int count = findNeighbours(i, rows, next);
        long top = (long) Math.floor((y + radius) / dy - 0.5);
        for (long row = (long) Math.ceil((y - radius) / dy - 0.5); row <= top; row++) {
          double v = (row + 0.5) * dy;
          double half = Math.sqrt(Math.max(0, radius * radius - (v - y) * (v - y)));
          long last = (long) Math.floor((x + half) / dx - 0.5);
          for (long column = (long) Math.ceil((x - half) / dx - 0.5); column <= last; column++) {
            double u = (column + 0.5) * dx;
            double weight = weightIfFirst(i, count, u, v);
            if (weight > 0 && cover.covers(u / lattice.dx(), v / lattice.dy())) {
              node.add(lattice.cell(u, v), weight, 1 / (across * up));
            }
          }
        }
      }
    }

    /**
     * Lists the other trees whose discs meet this one's, ascending. Cells are numbered by rows, so
     * each row's candidates are a run that only moves forward.
     */
    private int findNeighbours(int i, int rows, int[] next) {
      int columns = (int) Math.ceil(2 * radius / lattice.dx());
      int column = cells[i] % lattice.nx();
      int count = 0;
      for (int k = 0; k < next.length; k++) {
        int middle = cells[i] + (k - rows) * lattice.nx();
        int low = middle - Math.min(columns, column);
        int high = middle + Math.min(columns, lattice.nx() - 1 - column);
        while (next[k] < cells.length && cells[next[k]] < low) {
          next[k]++;
        }
        for (int j = next[k]; j < cells.length && cells[j] <= high; j++) {
          if (j != i && square(j, trees.x()[i], trees.y()[i]) <= 4 * radius * radius) {
            neighbours[count++] = j;
          }
        }
      }
      return count;
    }

    /** The weight of the trees round a point of this tree's disc, or 0 if an earlier one has it. */
    private double weightIfFirst(int i, int count, double x, double y) {
      double weight = trees.mark()[i];
      for (int k = 0; k < count; k++) {
        int j = neighbours[k];
        if (square(j, x, y) <= radius * radius) {
          if (j < i) {
            return 0;
          }
          weight += trees.mark()[j];
        }
      }
      return weight;
    }

    private double square(int tree, double x, double y) {
      return (trees.x()[tree] - x) * (trees.x()[tree] - x)
          + (trees.y()[tree] - y) * (trees.y()[tree] - y);
    }
  }
}
