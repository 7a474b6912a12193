package org.coppice.calls;

import org.coppice.calls.lattice.LatticeTrees;

/**
 * One column of a species' own model, or a statistic that is scored against that model.
 *
 * @param cells its value for a new tree at the centre of each cell
 * @param trees its value for each of the species' trees, with that tree taken away
 */
record OwnTerm(float[] cells, float[] trees) {
  private static final float[] LOGS = new float[1024];

  static {
    for (int count = 0; count < LOGS.length; count++) {
      LOGS[count] = (float) Math.log1p(count);
    }
  }

  /** A field that does not depend on the species' own trees. */
  static OwnTerm of(float[] field, LatticeTrees trees) {
    float[] values = new float[trees.size()];
    for (int i = 0; i < values.length; i++) {
      values[i] = field[trees.cells()[i]];
    }
    return new OwnTerm(field, values);
  }

  /** Log(1 + count), leaving so many out of each count. */
  static float[] logs(float[] counts, int less) {
    float[] values = new float[counts.length];
    for (int i = 0; i < values.length; i++) {
      int count = (int) counts[i] - less;
      values[i] = count < LOGS.length ? LOGS[count] : (float) Math.log1p(count);
    }
    return values;
  }

  OwnTerm copy() {
    return new OwnTerm(cells.clone(), trees.clone());
  }

  /** The product with another, at each cell and tree. */
  OwnTerm times(OwnTerm other) {
    return new OwnTerm(times(cells, other.cells), times(trees, other.trees));
  }

  static float[] times(float[] some, float[] others) {
    float[] products = new float[some.length];
    for (int i = 0; i < products.length; i++) {
      products[i] = some[i] * others[i];
    }
    return products;
  }

  /** Adds a multiple of another predictor to this one. */
  void add(double factor, OwnTerm other) {
    add((float) factor, other.cells, cells);
    add((float) factor, other.trees, trees);
  }

  static void add(float factor, float[] values, float[] total) {
    for (int i = 0; i < total.length; i++) {
      total[i] += factor * values[i];
    }
  }

  /** The sum over the trees. */
  double total() {
    double sum = 0;
    for (float value : trees) {
      sum += value;
    }
    return sum;
  }

  /** The sums over the cells of the intensity times the first three powers of this. */
  Cumulants moments(float[] intensity) {
    double first = 0;
    double second = 0;
    double third = 0;
    for (int u = 0; u < cells.length; u++) {
      double product = intensity[u] * cells[u];
      first += product;
      second += product * cells[u];
      third += product * cells[u] * cells[u];
    }
    return new Cumulants(first, second, third);
  }
}
