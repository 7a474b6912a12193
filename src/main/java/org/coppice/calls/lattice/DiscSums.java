package org.coppice.calls.lattice;

import java.util.Arrays;
import java.util.stream.IntStream;

/** Counts and sums within a radius, never across plots. A cell is within it if its centre is. */
public final class DiscSums {
  private final Lattice lattice;
  private final double radius;

  /** The radius in cells, nudged so that rounding does not decide whether a centre is inside. */
  private final double span;

  private final int reach;

  /**
   * How far the disc round a centre extends to either side, at each row from {@code -reach} to
   * {@code reach}.
   */
  private final int[] halfWidths;

  private final int size;

  public DiscSums(Lattice lattice, double radius) {
    this.lattice = lattice;
    this.radius = radius;
    span = radius / lattice.side() * (1 + 1e-9);
    reach = (int) span;
    halfWidths =
        IntStream.rangeClosed(-reach, reach)
            .map(dy -> (int) Math.sqrt(span * span - (double) dy * dy))
            .toArray();
    size = Arrays.stream(halfWidths).map(half -> 2 * half + 1).sum();
  }

  public double radius() {
    return radius;
  }

  /** The furthest whole offset inside. */
  public int reach() {
    return reach;
  }

  /** In cells. */
  public double area() {
    return Math.PI * span * span;
  }

  /** The weight of a whole offset in {@link #sum}: equal inside, and with the area as total. */
  public double weight(int dx, int dy) {
    return Math.abs(dy) <= reach && Math.abs(dx) <= halfWidths[dy + reach] ? area() / size : 0;
  }

  /** The weight of these trees round each cell. The work grows with the trees. */
  public float[] atCells(LatticeTrees trees) {
    double[] changes = new double[lattice.size() + 1];
    for (PlotCells panel : lattice.panels()) {
      int nx = panel.nx();
      for (int i = trees.from(panel), last = trees.to(panel); i < last; i++) {
        // Centres are at whole numbers in these coordinates.
        double x = trees.x()[i] - 0.5;
        double y = trees.y()[i] - 0.5;
        int top = Math.min(panel.ny() - 1, (int) Math.floor(y + span));
        for (int row = Math.max(0, (int) Math.ceil(y - span)); row <= top; row++) {
          double half = Math.sqrt(Math.max(0, span * span - (row - y) * (row - y)));
          int start = panel.first() + row * nx + Math.max(0, (int) Math.ceil(x - half));
          int stop = panel.first() + row * nx + Math.min(nx, (int) Math.floor(x + half) + 1);
          if (start < stop) {
            changes[start] += trees.weights()[i];
            changes[stop] -= trees.weights()[i];
          }
        }
      }
    }
    float[] counts = new float[lattice.size()];
    double running = 0;
    for (int u = 0; u < counts.length; u++) {
      running += changes[u];
      counts[u] = (float) running;
    }
    return counts;
  }

  /** The weight of these trees round each of the centres. A tree that is in both counts itself. */
  public float[] atTrees(LatticeTrees trees, LatticeTrees centres) {
    float[] counts = new float[centres.size()];
    int[] cells = trees.cells();
    int margin = (int) Math.ceil(span);
    for (PlotCells panel : lattice.panels()) {
      int first = trees.from(panel);
      int end = trees.to(panel);
      // Cells are numbered by rows, so one row's candidates are a run that only moves forward.
      for (int dy = -margin; dy <= margin && first < end; dy++) {
        int next = first;
        for (int i = centres.from(panel), last = centres.to(panel); i < last; i++) {
          int column = Math.min(panel.nx() - 1, (int) centres.x()[i]);
          int cell = centres.cells()[i] + dy * panel.nx();
          int low = cell - Math.min(margin, column);
          int high = cell + Math.min(margin, panel.nx() - 1 - column);
          while (next < end && cells[next] < low) {
            next++;
          }
          for (int j = next; j < end && cells[j] <= high; j++) {
            double across = trees.x()[j] - centres.x()[i];
            double up = trees.y()[j] - centres.y()[i];
            counts[i] += across * across + up * up <= span * span ? trees.weights()[j] : 0;
          }
        }
      }
    }
    return counts;
  }

  /** The pairs of a tree from each list, each counting the product of their weights. */
  public double pairs(LatticeTrees some, LatticeTrees others) {
    if (some.size() < others.size()) {
      return pairs(others, some);
    }
    float[] around = atTrees(some, others);
    double pairs = 0;
    for (int i = 0; i < around.length; i++) {
      pairs += (double) around[i] * others.weights()[i];
    }
    return pairs;
  }

  /** The integral of a field over the disc round each cell. */
  public float[] sum(float[] field) {
    float[] sums = new float[field.length];
    for (PlotCells panel : lattice.panels()) {
      int nx = panel.nx();
      // Each row's sums along x widen step by step, and are added to the rows that need that width.
      float[][] rows = new float[panel.ny()][nx];
      float[] padded = new float[nx + 2 * reach];
      float[] left = new float[nx];
      float[] right = new float[nx];
      float[] run = new float[nx];
      for (int y = 0; y < panel.ny(); y++) {
        System.arraycopy(field, panel.first() + y * nx, padded, reach, nx);
        System.arraycopy(padded, reach, run, 0, nx);
        int width = 0;
        for (int dy = reach; dy >= 0; dy--) {
          while (width < halfWidths[dy + reach]) {
            width++;
            // Copies, since the JIT vectorises only loops whose arrays share an index.
            System.arraycopy(padded, reach - width, left, 0, nx);
            System.arraycopy(padded, reach + width, right, 0, nx);
            add(left, right, run);
          }
          if (y - dy >= 0) {
            add(run, rows[y - dy]);
          }
          if (dy > 0 && y + dy < panel.ny()) {
            add(run, rows[y + dy]);
          }
        }
      }
      for (int y = 0; y < panel.ny(); y++) {
        System.arraycopy(rows[y], 0, sums, panel.first() + y * nx, nx);
      }
    }
    float weight = (float) weight(0, 0);
    for (int u = 0; u < sums.length; u++) {
      sums[u] *= weight;
    }
    return sums;
  }

  private static void add(float[] values, float[] total) {
    for (int i = 0; i < total.length; i++) {
      total[i] += values[i];
    }
  }

  private static void add(float[] some, float[] others, float[] total) {
    for (int i = 0; i < total.length; i++) {
      total[i] += some[i] + others[i];
    }
  }
}
