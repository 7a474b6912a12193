package org.coppice.calls.lattice;

import java.util.Arrays;

/**
 * The convolution kernel of a disc on a lattice: for each offset, the chance that random points of
 * two cells so far apart are within the radius of each other.
 */
public final class DiscKernel {
  /** A field with fewer than one cell in so many filled is summed from those cells. */
  private static final int SPARSE = 8;

  private final Lattice lattice;
  private final int across;
  private final int up;

  /** For the offsets that are not negative, by row and then column. */
  private final float[][] chances;

  public DiscKernel(Lattice lattice, double radius) {
    this.lattice = lattice;
    across = (int) Math.min(lattice.nx() - 1.0, Math.ceil(radius / lattice.dx()));
    up = (int) Math.min(lattice.ny() - 1.0, Math.ceil(radius / lattice.dy()));
    double[][] sums = new double[up + 1][across + 1];
    // The difference of two uniform points has a triangular law along each axis. The disc is cut
    // into upright chords at x = radius sin(angle), for which the midpoint rule gives its exact
    // area.
    int chords = 128 + 16 * (int) Math.min(1e4, radius / lattice.dx());
    for (int k = 0; k < chords; k++) {
      double angle = Math.PI * ((k + 0.5) / chords - 0.5);
      double x = radius * Math.sin(angle) / lattice.dx();
      double half = radius * Math.cos(angle);
      double width = half * Math.PI / chords / lattice.dx();
      int left = (int) Math.floor(x);
      for (int i = Math.max(0, left); i <= Math.min(across, left + 1); i++) {
        for (int j = 0; j <= up; j++) {
          sums[j][i] +=
              width
                  * (1 - Math.abs(x - i))
                  * (below(half / lattice.dy() - j) - below(-half / lattice.dy() - j));
        }
      }
    }
    chances = new float[up + 1][across + 1];
    for (int j = 0; j <= up; j++) {
      for (int i = 0; i <= across; i++) {
        chances[j][i] = (float) sums[j][i];
      }
    }
  }

  /** The distribution function of the triangular law on -1..1. */
  private static double below(double value) {
    double gap = Math.max(0, 1 - Math.abs(value));
    return value < 0 ? gap * gap / 2 : 1 - gap * gap / 2;
  }

  /** The largest offset along either axis that has a chance. */
  public int reach() {
    return Math.max(across, up);
  }

  public double at(int columns, int rows) {
    return Math.abs(columns) <= across && Math.abs(rows) <= up
        ? chances[Math.abs(rows)][Math.abs(columns)]
        : 0;
  }

  /** The sum of a power of the chances over all offsets. */
  public double moment(int power) {
    double sum = 0;
    for (int j = -up; j <= up; j++) {
      for (int i = -across; i <= across; i++) {
        sum += Math.pow(at(i, j), power);
      }
    }
    return sum;
  }

  /** For each cell, the sum of a field over all cells, weighted by their chances. */
  public float[] sum(float[] field) {
    int filled = 0;
    for (float value : field) {
      filled += value != 0 ? 1 : 0;
    }
    return filled * SPARSE < field.length ? scatter(field) : convolve(field);
  }

  private float[] scatter(float[] field) {
    int nx = lattice.nx();
    float[] sums = new float[field.length];
    for (int u = 0; u < field.length; u++) {
      if (field[u] != 0) {
        int x = u % nx;
        int y = u / nx;
        for (int j = Math.max(-up, -y); j <= Math.min(up, lattice.ny() - 1 - y); j++) {
          float[] row = chances[Math.abs(j)];
          for (int i = Math.max(-across, -x); i <= Math.min(across, nx - 1 - x); i++) {
            sums[u + j * nx + i] += field[u] * row[Math.abs(i)];
          }
        }
      }
    }
    return sums;
  }

  /**
   * Works on a copy with a border of zeros. Shifts are made by copying, since the JIT vectorises
   * only loops whose arrays share an index.
   */
  private float[] convolve(float[] field) {
    int nx = lattice.nx();
    int stride = nx + across;
    int length = stride * lattice.ny();
    float[] padded = new float[length + 2 * across];
    for (int y = 0; y < lattice.ny(); y++) {
      System.arraycopy(field, y * nx, padded, across + y * stride, nx);
    }
    float[][] byRow = new float[up + 1][length];
    float[] both = new float[length];
    float[] shifted = new float[length];
    for (int i = 0; i <= across; i++) {
      System.arraycopy(padded, across + i, both, 0, length);
      if (i > 0) {
        System.arraycopy(padded, across - i, shifted, 0, length);
        Fields.add(1, shifted, both);
      }
      for (int j = 0; j <= up && chances[j][i] > 0; j++) {
        Fields.add(chances[j][i], both, byRow[j]);
      }
    }
    for (int j = 1; j <= up; j++) {
      int kept = length - j * stride;
      System.arraycopy(byRow[j], j * stride, shifted, 0, kept);
      Arrays.fill(shifted, kept, length, 0);
      Fields.add(1, shifted, byRow[0]);
      System.arraycopy(byRow[j], 0, shifted, j * stride, kept);
      Arrays.fill(shifted, 0, j * stride, 0);
      Fields.add(1, shifted, byRow[0]);
    }
    float[] sums = new float[field.length];
    for (int y = 0; y < lattice.ny(); y++) {
      System.arraycopy(byRow[0], y * stride, sums, y * nx, nx);
    }
    return sums;
  }
}
