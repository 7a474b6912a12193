package org.coppice.gibbs.design;

import java.io.Serializable;
import org.coppice.space.Box;
import org.coppice.space.Points;
import org.coppice.space.Span;

/** The dummy points of one fit. They are the same however the plot is cut into tiles. */
public sealed interface Dummies extends Serializable permits DrawnDummies, GivenDummies {
  DummySpec.Kind kind();

  /** Rho: the expected number of a species' dummies in a unit of area. */
  double intensity(int plot, int species);

  /** How many were drawn, those included that fall in the border or outside a polygon. */
  long drawn(int plot, int species);

  /** Those that a core owns and the plot covers. */
  Points in(int plot, Box core);

  /** The trees that they stand in for, and do not see. */
  default LeftOutTrees leftOut() {
    return LeftOutTrees.NONE;
  }

  /** The span of their marks. */
  Span marks();
}
