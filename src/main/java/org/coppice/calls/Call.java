package org.coppice.calls;

import java.util.ArrayList;
import java.util.List;
import org.coppice.calls.score.Effect;

/**
 * The conclusion about one pair, with {@code species <= other}.
 *
 * @param evidence what describes it: that of the first pass if it is indirect
 * @param reason why it was not tested, or empty
 */
public record Call(int species, int other, Verdict verdict, Evidence evidence, String reason) {
  /** If twice the neighbours could go unseen, so could none at all. */
  private static final double STRONG = 2;

  /** Other species explain an association if they leave at most this share of its excess. */
  private static final double LEFT = 0.5;

  /** The conclusions. */
  public enum Verdict {
    /** Associated even given both species' other partners. */
    DIRECT,
    /** Associated, but their partners explain most of it. */
    INDIRECT,
    /** Nothing was called, though at some distances a strong effect would have shown. */
    NONE,
    /** Nothing was called, and at every distance even a strong effect could have been missed. */
    TOO_FEW,
    UNTESTED
  }

  /** Every pair's call at a false discovery rate, with the first species outermost. */
  public static List<Call> all(Calls calls, double fdr) {
    int size = calls.community().speciesCount();
    List<Call> all = new ArrayList<>();
    for (int a = 0; a < size; a++) {
      for (int b = a; b < size; b++) {
        all.add(of(calls, a, b, fdr));
      }
    }
    return all;
  }

  private static Call of(Calls calls, int a, int b, double fdr) {
    Evidence direct = calls.direct().evidence(a, b);
    Evidence marginal = calls.marginal().evidence(a, b);
    if (!direct.tested()) {
      return new Call(a, b, Verdict.UNTESTED, direct, calls.reason(a, b));
    }
    if (calls.direct().q(a, b) < fdr) {
      return new Call(a, b, Verdict.DIRECT, direct, "");
    }
    if (calls.marginal().q(a, b) < fdr && shrinks(marginal, direct)) {
      return new Call(a, b, Verdict.INDIRECT, marginal, "");
    }
    boolean enough = direct.effects().stream().anyMatch(Call::wouldShow);
    return new Call(a, b, enough ? Verdict.NONE : Verdict.TOO_FEW, direct, "");
  }

  /** Whether the partners take away most of the effect, where it was strongest without them. */
  private static boolean shrinks(Evidence marginal, Evidence direct) {
    return (direct.effects().get(marginal.best()).ratio() - 1) / (marginal.strongest().ratio() - 1)
        <= LEFT;
  }

  private static boolean wouldShow(Effect effect) {
    return effect.detectable() <= STRONG;
  }

  /** The effect at the distance with the strongest evidence, for a pair that was tested. */
  public Effect effect() {
    return evidence.strongest();
  }

  /** Whether the pair has more neighbours than expected. */
  public boolean attracts() {
    return evidence.tested() && effect().ratio() > 1;
  }

  /** The least ratio of neighbours to those expected that any distance's test could reveal. */
  public double detectable() {
    return evidence.effects().stream()
        .mapToDouble(Effect::detectable)
        .filter(Double::isFinite)
        .min()
        .orElse(Double.NaN);
  }

  /**
   * The first run of distances at which twice the neighbours would have shown, ascending. At all
   * shorter ones there are too few trees.
   */
  public double[] resolved() {
    return evidence.effects().stream()
        .dropWhile(effect -> !wouldShow(effect))
        .takeWhile(Call::wouldShow)
        .mapToDouble(Effect::distance)
        .toArray();
  }

  /** The distance up to which twice the neighbours could have been missed; NaN if there is none. */
  public double tooFewTo() {
    return evidence.effects().stream()
        .takeWhile(effect -> !wouldShow(effect))
        .mapToDouble(Effect::distance)
        .max()
        .orElse(Double.NaN);
  }
}
