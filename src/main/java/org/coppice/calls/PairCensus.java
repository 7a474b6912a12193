package org.coppice.calls;

import java.util.List;
import org.coppice.base.Accumulator;
import org.coppice.calls.lattice.ClosePairs;
import org.coppice.calls.lattice.PlotPanel;
import org.coppice.linalg.MatrixProducts;
import org.coppice.space.Points;

/** The plain counts of close pairs of trees, summed over panels. Pairs across panels count too. */
public final class PairCensus implements Accumulator<PlotPanel, PairCensus> {
  private static final long serialVersionUID = 1L;

  private final double[] radii;
  private final double[][] rings;

  PairCensus(int species, double[] radii) {
    this.radii = radii;
    rings = new double[radii.length][ClosePairs.pair(species, 0)];
  }

  @Override
  public void add(PlotPanel panel) {
    ClosePairs.addByRing(
        Points.concat(List.of(panel.trees(), panel.rim())), panel.trees().size(), radii, rings);
  }

  @Override
  public void merge(PairCensus later) {
    MatrixProducts.add(rings, 1, later.rings);
  }

  /** The pairs of a tree of each species, or two of the one, within the kth radius. */
  public long within(int k, int species, int other) {
    return Math.round(ClosePairs.within(rings, k, species, other));
  }
}
