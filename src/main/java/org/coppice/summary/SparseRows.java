package org.coppice.summary;

import java.io.Serializable;
import org.jspecify.annotations.Nullable;

/**
 * A sparse matrix of sums. Each row is made at its first use, since a tile meets few of the
 * possible rows.
 */
final class SparseRows implements Serializable {
  private static final long serialVersionUID = 1L;
  private final double[] @Nullable [] rows;
  private final int length;

  SparseRows(int rows, int length) {
    this.rows = new double[rows][];
    this.length = length;
  }

  /** The row, to be added to. */
  double[] row(int index) {
    double[] row = rows[index];
    if (row == null) {
      row = new double[length];
      rows[index] = row;
    }
    return row;
  }

  double get(int index, int at) {
    double[] row = rows[index];
    return row == null ? 0 : row[at];
  }

  void merge(SparseRows other) {
    for (int index = 0; index < rows.length; index++) {
      double[] more = other.rows[index];
      if (more != null) {
        double[] row = row(index);
        for (int at = 0; at < length; at++) {
          row[at] += more[at];
        }
      }
    }
  }
}
