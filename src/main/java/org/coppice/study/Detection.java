package org.coppice.study;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.descriptive.SummaryStatistics;
import org.coppice.gibbs.Radii;
import org.coppice.simulation.Truth;

/**
 * How often each rule called the pairs that interact, and those that do not (Rajala et al. 2018,
 * section 4).
 */
public final class Detection {
  /** Which pairs are scored. */
  public enum Scope {
    WITHIN,
    BETWEEN,
    ALL;

    boolean holds(int a, int b) {
      return this == ALL || (a == b) == (this == WITHIN);
    }
  }

  /**
   * Means and standard deviations over forests; NaN where there is no such pair.
   *
   * @param tp the share of the tested pairs that interact which were called
   * @param fp the share of the other tested pairs which were called
   * @param fdr the share of the calls that were false, taken as 0 in a forest without calls
   * @param untested the share of the pairs on which the rule gave no verdict
   */
  public record Rates(
      String rule,
      Scope scope,
      double tp,
      double fp,
      double fdr,
      int replicates,
      double tpSd,
      double fpSd,
      double fdrSd,
      double untested) {}

  /**
   * The share of its verdicts in which a rule called one pair.
   *
   * @param sigma the standard deviation with which the pair was planted, or NaN
   */
  public record PairRate(
      String rule, String species, String other, boolean interacts, double rate, double sigma) {}

  private record Tally(
      SummaryStatistics tp,
      SummaryStatistics fp,
      SummaryStatistics fdr,
      SummaryStatistics untested) {
    Tally() {
      this(
          new SummaryStatistics(),
          new SummaryStatistics(),
          new SummaryStatistics(),
          new SummaryStatistics());
    }
  }

  private record History(Map<Scope, Tally> scopes, int[] judged, int[] called) {}

  private final List<String> species;
  private final Truth truth;
  private final int count;
  private final int[] pairs;
  private final boolean[] interacting;
  private final Map<String, History> rules = new TreeMap<>();

  Detection(List<String> species, Truth truth) {
    this.species = species;
    this.truth = truth;
    count = species.size();
    pairs =
        IntStream.range(0, count * count)
            .filter(pair -> pair / count <= pair % count)
            .filter(pair -> truth.knows(species.get(pair / count), species.get(pair % count)))
            .toArray();
    interacting = new boolean[count * count];
    for (int pair : pairs) {
      interacting[pair] = truth.interacts(species.get(pair / count), species.get(pair % count));
    }
  }

  void add(Scorecard card) {
    card.rules()
        .forEach(
            (rule, verdicts) -> {
              History history =
                  rules.computeIfAbsent(
                      rule,
                      name ->
                          new History(
                              new TreeMap<>(), new int[count * count], new int[count * count]));
              for (int pair : pairs) {
                history.judged()[pair] += verdicts.judged()[pair];
                history.called()[pair] += verdicts.called()[pair];
              }
              for (Scope scope : Scope.values()) {
                int[] own =
                    Arrays.stream(pairs)
                        .filter(pair -> scope.holds(pair / count, pair % count))
                        .toArray();
                if (Arrays.stream(own).anyMatch(pair -> verdicts.judged()[pair] > 0)) {
                  score(own, verdicts, history.scopes().computeIfAbsent(scope, key -> new Tally()));
                }
              }
            });
  }

  private void score(int[] own, Scorecard.Verdicts verdicts, Tally tally) {
    double[] judged = new double[2];
    double[] called = new double[2];
    for (int pair : own) {
      judged[interacting[pair] ? 1 : 0] += verdicts.judged()[pair];
      called[interacting[pair] ? 1 : 0] += verdicts.called()[pair];
    }
    if (judged[1] > 0) {
      tally.tp().addValue(called[1] / judged[1]);
    }
    if (judged[0] > 0) {
      tally.fp().addValue(called[0] / judged[0]);
    }
    tally.fdr().addValue(called[0] / Math.max(1, called[0] + called[1]));
    tally
        .untested()
        .addValue(
            Arrays.stream(own).filter(pair -> verdicts.judged()[pair] == 0).count()
                / (double) own.length);
  }

  /** By rule and scope. A scope in which a rule judged nothing is left out. */
  public List<Rates> rates() {
    List<Rates> rates = new ArrayList<>();
    rules.forEach(
        (rule, history) ->
            history
                .scopes()
                .forEach(
                    (scope, tally) ->
                        rates.add(
                            new Rates(
                                rule,
                                scope,
                                tally.tp().getMean(),
                                tally.fp().getMean(),
                                tally.fdr().getMean(),
                                (int) tally.fdr().getN(),
                                sd(tally.tp()),
                                sd(tally.fp()),
                                sd(tally.fdr()),
                                tally.untested().getMean()))));
    return rates;
  }

  private static double sd(SummaryStatistics values) {
    return values.getN() > 1 ? values.getStandardDeviation() : Double.NaN;
  }

  /** By rule and pair. */
  public List<PairRate> pairRates() {
    return rules.entrySet().stream()
        .flatMap(
            rule ->
                Arrays.stream(pairs)
                    .mapToObj(
                        pair ->
                            new PairRate(
                                rule.getKey(),
                                species.get(pair / count),
                                species.get(pair % count),
                                interacting[pair],
                                rule.getValue().called()[pair]
                                    / (double) rule.getValue().judged()[pair],
                                truth
                                    .planted()
                                    .getOrDefault(
                                        Radii.ByPair.key(
                                            species.get(pair / count), species.get(pair % count)),
                                        Double.NaN))))
        .toList();
  }
}
