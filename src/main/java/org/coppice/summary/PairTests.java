package org.coppice.summary;

import java.io.Serializable;
import java.util.List;
import org.coppice.base.Replicates;
import org.coppice.base.Streams;
import org.coppice.space.Forest;

/** A test of every ordered pair of species. */
public sealed interface PairTests extends Serializable permits MonteCarloTests, AnalyticTests {
  Distances r();

  /** The level of the envelopes. */
  double alpha();

  /** The names of each pair's p-values. */
  List<String> methods();

  /** The tests, sorted by species and then other. */
  List<PairTest> run(Forest forest, Streams streams, Replicates replicates);
}
