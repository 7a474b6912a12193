package org.coppice.calls;

import java.util.ArrayList;
import java.util.List;
import org.coppice.power.Power;
import org.coppice.space.Community;
import org.coppice.space.Plot;

/**
 * What is concluded about one pair, with {@code species <= other}.
 *
 * @param effect the evidence that describes it: that of the first pass if it is indirect
 * @param detectable the least ratio of neighbours to those expected that the counts could reveal
 * @param reason why it was not tested, or empty
 */
public record Call(
    int species, int other, Verdict verdict, Evidence effect, double detectable, String reason) {
  private static final double LEVEL = 0.05;
  private static final double POWER = 0.8;

  /** If twice the neighbours could go unseen, so could none at all. */
  private static final double STRONG = 2;

  /** The conclusions. */
  public enum Verdict {
    /** Associated even given both species' other partners. */
    DIRECT,
    /** Associated, but no more than their partners could explain. */
    INDIRECT,
    /** Nothing was found, though a strong effect would have been. */
    NONE,
    /** Nothing was found, and even a strong effect could have been missed. */
    TOO_FEW,
    UNTESTED
  }

  /** Every pair's call at a false discovery rate, with the first species outermost. */
  public static List<Call> all(Calls calls, double fdr) {
    Community community = calls.community();
    Power power =
        calls.radii().length == 0
            ? null
            : new Power(
                community.plots().stream().map(Plot::window).toList(),
                calls.radii()[calls.radii().length - 1] / 2,
                LEVEL);
    List<Call> all = new ArrayList<>();
    for (int a = 0; a < community.speciesCount(); a++) {
      for (int b = a; b < community.speciesCount(); b++) {
        all.add(
            power == null || Double.isNaN(calls.direct().p(a, b))
                ? new Call(a, b, Verdict.UNTESTED, Evidence.NONE, Double.NaN, calls.reason(a, b))
                : tested(calls, a, b, fdr, 1 + power.of(community, a, b).detectable(POWER)));
      }
    }
    return all;
  }

  private static Call tested(Calls calls, int a, int b, double fdr, double detectable) {
    Verdict verdict =
        calls.direct().q(a, b) < fdr
            ? Verdict.DIRECT
            : calls.marginal().q(a, b) < fdr
                ? Verdict.INDIRECT
                : detectable <= STRONG ? Verdict.NONE : Verdict.TOO_FEW;
    return new Call(
        a,
        b,
        verdict,
        (verdict == Verdict.INDIRECT ? calls.marginal() : calls.direct()).evidence(a, b),
        detectable,
        "");
  }

  /** Whether the pair has more neighbours than expected. */
  public boolean attracts() {
    return Double.isNaN(effect.ratio())
        ? effect.z() > 0 && effect.observed() > 0
        : effect.ratio() > 1;
  }
}
