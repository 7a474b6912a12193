package org.coppice.summary.envelope;

import java.io.Serializable;
import java.util.List;
import org.coppice.base.Replicates;
import org.coppice.base.Streams;
import org.coppice.space.tile.Forest;
import org.coppice.summary.Distances;

/** A method that tests every ordered pair of species, by simulation or by formula. */
public sealed interface PairTesting extends Serializable
    permits MonteCarloTesting, AnalyticTesting {
  Distances r();

  /** The level of the envelopes. */
  double alpha();

  /** The names of each pair's p-values. */
  List<String> methods();

  /** The tests, sorted by species and then other. */
  List<PairTestResult> run(Forest forest, Streams streams, Replicates replicates);
}
