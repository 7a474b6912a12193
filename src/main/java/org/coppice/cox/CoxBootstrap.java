package org.coppice.cox;

import java.io.Serializable;
import java.util.List;
import org.coppice.base.BadInput;
import org.coppice.base.Interval;
import org.coppice.base.Replicates;
import org.coppice.base.RunFailed;
import org.coppice.base.Streams;
import org.coppice.simulation.PointProcess;

/** The parametric bootstrap: patterns simulated from a fit, each fitted as the data were. */
public final class CoxBootstrap {
  private record Replicate(double[] values, float[] curves, boolean converged)
      implements Serializable {}

  private final List<Replicate> replicates;
  private final int lost;
  private final CoxEnvelopes envelopes;
  private final int[][] place;

  private CoxBootstrap(CoxFit fit, List<Replicate> tried) {
    replicates = tried.stream().filter(replicate -> replicate.values.length > 0).toList();
    lost = tried.size() - replicates.size();

    envelopes =
        new CoxEnvelopes(
            fit.pairs(), fit.model(), replicates.stream().map(Replicate::curves).toList());
    place = new int[fit.model().size()][fit.model().size()];
    List<CoxEstimate> estimates = fit.estimates();
    for (int k = 0; k < estimates.size(); k++) {
      CoxEstimate estimate = estimates.get(k);
      if (estimate.parameter() == CoxEstimate.Parameter.XI) {
        place[estimate.species()][estimate.other()] = k;
      }
    }
  }

  /**
   * Draws and refits so many patterns, which may be none. The kernels and the penalty stay as the
   * fit chose them.
   */
  public static CoxBootstrap of(
      CoxFitter fitter, CoxFit fit, int count, Streams streams, Replicates tasks) {
    if (count == 0) {
      return new CoxBootstrap(fit, List.of());
    }
    PointProcess process = fit.saved().process();
    CoxFitter again = fitter.like(fit);
    return new CoxBootstrap(
        fit, tasks.run("bootstrap", count, k -> replicate(process, again, streams.with(k))));
  }

  private static Replicate replicate(PointProcess process, CoxFitter fitter, Streams streams) {
    try {
      CoxFit refit = fitter.fit(process.forest(streams));
      return new Replicate(
          refit.estimates().stream().mapToDouble(CoxBootstrap::value).toArray(),
          CoxEnvelopes.pack(refit.pairs()),
          refit.converged());
    } catch (BadInput | RunFailed tooExtreme) {
      return new Replicate(new double[0], new float[0], false);
    }
  }

  /** NaN for a mere placeholder. No clustering is an estimate: κ is infinite and ξ is 0. */
  private static double value(CoxEstimate estimate) {
    return estimate.flag().estimated() || estimate.flag() == CoxFlag.NO_CLUSTERING
        ? estimate.value()
        : Double.NaN;
  }

  /** The envelopes of the null model in which species are independent, each as it fits alone. */
  public static CoxEnvelopes independence(
      CoxFitter fitter, CoxFit fit, int count, Streams streams, Replicates tasks) {
    PointProcess process = new CoxModel(fit.saved().trend(), fit.independent()).process();
    return new CoxEnvelopes(
        fit.pairs(),
        fit.independent(),
        tasks.run(
            "independence",
            count,
            k -> CoxEnvelopes.pack(fitter.pairs(process.forest(streams.with(k))))));
  }

  public int size() {
    return replicates.size();
  }

  /** The number of patterns that were too extreme to draw or fit, and are left out. */
  public int lost() {
    return lost;
  }

  /** The number of refits that did not converge. Their last values are kept. */
  public long unsettled() {
    return replicates.stream().filter(replicate -> !replicate.converged).count();
  }

  public CoxEnvelopes envelopes() {
    return envelopes;
  }

  /** The interval of the kth of {@link CoxFit#estimates}. */
  public Interval interval(int k, double level) {
    return Interval.of(replicates.stream().mapToDouble(r -> r.values[k]).toArray(), level);
  }

  /** The interval of the effect of i on j. */
  Interval effect(int i, int j, double level) {
    return interval(place[i][j], level);
  }

  /** The interval of ξ_ij + ξ_ji. */
  Interval net(int i, int j, double level) {
    return Interval.of(
        replicates.stream()
            .mapToDouble(r -> r.values[place[i][j]] + r.values[place[j][i]])
            .toArray(),
        level);
  }
}
