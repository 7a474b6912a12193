package org.coppice.table;

import java.io.Serializable;
import org.apache.commons.lang3.ArrayUtils;

/**
 * One row of a table as it was saved.
 *
 * @param number its line in the file, or its row in a sheet or DataFrame, from 1
 */
public record RawRow(long number, String[] cells) implements Serializable {
  /** A cell; empty beyond the row's end, and for the column -1. */
  public String cell(int column) {
    return column >= 0 && column < cells.length ? cells[column] : "";
  }

  /** The number of cells up to the last that holds something. */
  public int width() {
    int width = cells.length;
    while (width > 0 && cells[width - 1].isEmpty()) {
      width--;
    }
    return width;
  }

  /** The same row with these cells before its own. */
  public RawRow after(String[] first) {
    return first.length == 0 ? this : new RawRow(number, ArrayUtils.addAll(first, cells));
  }
}
