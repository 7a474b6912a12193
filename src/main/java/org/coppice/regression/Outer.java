package org.coppice.regression;

/** Adds the weighted products t t' of rows to a lower triangle. It is for one thread. */
final class Outer {
  /**
   * From this width on, a row of the triangle is long enough for a vector loop to beat registers.
   */
  private static final int WIDE = 96;

  private double[][] scratch = new double[0][0];

  /**
   * Adds rows that are given by column.
   *
   * @param shifts taken from each column first
   * @param roots of the rows' weights
   */
  void add(double[][] columns, double[] shifts, double[] roots, double[][] triangle) {
    if (columns.length >= WIDE) {
      addByRows(columns, shifts, roots, triangle);
      return;
    }
    reserve(columns.length, Math.max(Block.ROWS, roots.length));
    for (int c = 0; c < columns.length; c++) {
      weigh(columns[c], shifts[c], roots, scratch[c]);
    }
    Kernels.addGram(scratch, roots.length, triangle);
  }

  private void addByRows(double[][] columns, double[] shifts, double[] roots, double[][] triangle) {
    reserve(Panel.DEPTH, columns.length);
    Products.Span all = new Products.Span(0, columns.length);
    for (int first = 0; first < roots.length; first += Panel.DEPTH) {
      int rows = Math.min(Panel.DEPTH, roots.length - first);
      for (int c = 0; c < columns.length; c++) {
        for (int i = 0; i < rows; i++) {
          scratch[i][c] = (columns[c][first + i] - shifts[c]) * roots[first + i];
        }
      }
      Products.addTransposed(triangle, 1, scratch, scratch, all, new Products.Span(0, rows), all);
    }
  }

  private void reserve(int arrays, int length) {
    if (scratch.length < arrays || scratch[0].length < length) {
      scratch = new double[arrays][length];
    }
  }

  private static void weigh(double[] column, double shift, double[] roots, double[] weighted) {
    for (int i = 0; i < roots.length; i++) {
      weighted[i] = (column[i] - shift) * roots[i];
    }
  }
}
