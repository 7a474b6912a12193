package org.coppice.study;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.coppice.gibbs.CoefficientLayout;
import org.coppice.inference.robust.RobustEstimates;
import org.jspecify.annotations.Nullable;

/** What the analyses of one forest found: estimates, and for each rule its verdicts on pairs. */
public final class Scorecard implements Serializable {
  private static final long serialVersionUID = 1L;

  /**
   * For each pair a, b at a * species + b with a &lt;= b: how often a rule judged it, and how often
   * it called it.
   */
  record Verdicts(byte[] judged, byte[] called) implements Serializable {}

  /** One estimator's coefficients and their intervals. Arrays that were not given are empty. */
  record Estimates(double[] values, double[] lower, double[] upper) implements Serializable {
    static final Estimates NONE = new Estimates(new double[0], new double[0], new double[0]);

    double value(int k) {
      return values.length == 0 ? Double.NaN : values[k];
    }

    /** 1 if the coefficient's interval holds the truth, 0 if not, and NaN if either is missing. */
    double covers(int k, double truth) {
      return lower.length == 0 || Double.isNaN(lower[k] + upper[k] + truth)
          ? Double.NaN
          : lower[k] <= truth && truth <= upper[k] ? 1 : 0;
    }
  }

  private final int species;
  private final Map<String, Verdicts> rules = new LinkedHashMap<>();
  private final Map<String, Double> figures = new LinkedHashMap<>();
  private final List<String> failures = new ArrayList<>();
  private @Nullable CoefficientLayout layout;
  private Estimates fitted = Estimates.NONE;
  private Estimates robust = Estimates.NONE;

  Scorecard(int species) {
    this.species = species;
  }

  /** The coefficients in the order of their layout; NaN where there is none. */
  public void estimates(CoefficientLayout order, double[] values) {
    layout = order;
    fitted = new Estimates(values, fitted.lower(), fitted.upper());
  }

  /** The interval of each of those coefficients; NaN where there is none. */
  public void intervals(double[] lowerEnds, double[] upperEnds) {
    fitted = new Estimates(fitted.values(), lowerEnds, upperEnds);
  }

  /** The robust coefficients, in the order of their layout. */
  void robust(CoefficientLayout order, RobustEstimates found) {
    layout = order;
    robust = new Estimates(found.estimates(), found.intervals().lower(), found.intervals().upper());
  }

  /**
   * A rule's verdict on a pair. Give none for a pair that was not tested, and one for each
   * direction if the test has two.
   */
  public void verdict(String rule, int a, int b, boolean interact) {
    Verdicts verdicts =
        rules.computeIfAbsent(
            rule, name -> new Verdicts(new byte[species * species], new byte[species * species]));
    int pair = Math.min(a, b) * species + Math.max(a, b);
    verdicts.judged()[pair]++;
    if (interact) {
      verdicts.called()[pair]++;
    }
  }

  Map<String, Verdicts> rules() {
    return rules;
  }

  /** Estimates that are not coefficients, such as a radius, by name. */
  Map<String, Double> figures() {
    return figures;
  }

  List<String> failures() {
    return failures;
  }

  @Nullable CoefficientLayout layout() {
    return layout;
  }

  Estimates fitted() {
    return fitted;
  }

  Estimates robust() {
    return robust;
  }
}
