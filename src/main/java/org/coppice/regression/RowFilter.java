package org.coppice.regression;

import java.io.Serializable;

/** A filter on the rows that take part in a fit, such as those outside a fold. */
@FunctionalInterface
public interface RowFilter extends Serializable {
  RowFilter ALL = (stratum, x, y) -> true;

  boolean keeps(int stratum, double x, double y);
}
