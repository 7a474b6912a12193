package org.coppice.study;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.stat.descriptive.DescriptiveStatistics;
import org.coppice.gibbs.CoefficientLayout;
import org.coppice.simulation.Truth;

/** How near the estimates of many forests came to the true coefficients. */
public final class Recovery {
  /**
   * One coefficient. Figures that are not available are NaN.
   *
   * @param replicates the forests that gave an estimate
   * @param intervals the forests on which coverage rests
   */
  public record Row(
      CoefficientLayout.Label label,
      double truth,
      double mean,
      double median,
      double rmse,
      double coverage,
      double sd,
      int replicates,
      int intervals) {}

  private final Truth truth;
  private final Map<String, List<Double>> figures = new LinkedHashMap<>();
  private final List<Scorecard> fitted = new ArrayList<>();
  private List<CoefficientLayout.Label> labels = List.of();

  Recovery(Truth truth) {
    this.truth = truth;
  }

  void add(Scorecard card) {
    card.figures()
        .forEach(
            (name, value) -> figures.computeIfAbsent(name, same -> new ArrayList<>()).add(value));
    CoefficientLayout layout = card.layout();
    if (layout != null) {
      labels = fitted.isEmpty() ? layout.labels() : labels;
      fitted.add(card);
    }
  }

  /** In the order of the fit's coefficients, and then the other figures. */
  public List<Row> rows() {
    return Stream.concat(
            IntStream.range(0, labels.size()).mapToObj(this::row),
            figures.entrySet().stream()
                .map(
                    figure ->
                        row(
                            new CoefficientLayout.Label(figure.getKey(), "", ""),
                            Double.NaN,
                            figure.getValue().stream().mapToDouble(value -> value).toArray(),
                            new double[0])))
        .toList();
  }

  private Row row(int k) {
    double value = truth.coefficient(labels.get(k));
    double[] estimates =
        fitted.stream().mapToDouble(card -> card.estimate(k)).filter(Double::isFinite).toArray();
    double[] covered =
        fitted.stream()
            .mapToDouble(card -> card.covers(k, value))
            .filter(Double::isFinite)
            .toArray();
    return row(labels.get(k), value, estimates, covered);
  }

  private static Row row(
      CoefficientLayout.Label label, double value, double[] estimates, double[] covered) {
    DescriptiveStatistics all = new DescriptiveStatistics(estimates);
    return new Row(
        label,
        value,
        all.getMean(),
        all.getPercentile(50),
        Math.sqrt(
            Arrays.stream(estimates)
                .map(estimate -> Math.pow(estimate - value, 2))
                .average()
                .orElse(Double.NaN)),
        Arrays.stream(covered).average().orElse(Double.NaN),
        estimates.length > 1 ? all.getStandardDeviation() : Double.NaN,
        estimates.length,
        covered.length);
  }
}
