package org.coppice.study;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.coppice.gibbs.CoefficientLayout;
import org.jspecify.annotations.Nullable;

/** What the analyses of one forest found: estimates, and for each rule its verdicts on pairs. */
public final class Scorecard implements Serializable {
  private static final long serialVersionUID = 1L;

  /**
   * For each pair a, b at a * species + b with a &lt;= b: how often a rule judged it, and how often
   * it called it.
   */
  record Verdicts(byte[] judged, byte[] called) implements Serializable {}

  private final int species;
  private final Map<String, Verdicts> rules = new LinkedHashMap<>();
  private final Map<String, Double> figures = new LinkedHashMap<>();
  private final List<String> failures = new ArrayList<>();
  private @Nullable CoefficientLayout layout;
  private double[] estimates = {};
  private double[] lower = {};
  private double[] upper = {};

  Scorecard(int species) {
    this.species = species;
  }

  /** The coefficients in the order of their layout; NaN where there is none. */
  public void estimates(CoefficientLayout order, double[] values) {
    layout = order;
    estimates = values;
  }

  /** The interval of each of those coefficients; NaN where there is none. */
  public void intervals(double[] lowerEnds, double[] upperEnds) {
    lower = lowerEnds;
    upper = upperEnds;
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

  double estimate(int k) {
    return estimates[k];
  }

  /** 1 if the coefficient's interval holds the value, 0 if not, and NaN if either is missing. */
  double covers(int k, double value) {
    return lower.length == 0 || Double.isNaN(lower[k] + upper[k] + value)
        ? Double.NaN
        : lower[k] <= value && value <= upper[k] ? 1 : 0;
  }
}
