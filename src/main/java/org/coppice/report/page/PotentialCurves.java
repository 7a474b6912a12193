package org.coppice.report.page;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.coppice.gibbs.FittedModel;
import org.coppice.gibbs.Potential;
import org.coppice.gibbs.Term;
import org.coppice.report.figure.Colours;
import org.coppice.report.figure.Mark;
import org.coppice.report.figure.PairCurves;
import org.coppice.report.figure.Panel;
import org.coppice.report.source.ResultRows;
import org.coppice.schema.FitSchemas.Coefficients;
import org.coppice.schema.ResultRow;

/**
 * A pair's fitted potential against distance: the sum over the ranges of coefficient times shape.
 */
public final class PotentialCurves {
  private static final int SAMPLES = 120;
  private static final int MAX_STEPS = 24;
  private static final int MAX_SHAPES = 1000;
  private static final double BEYOND_RANGE = 1.5;
  private static final String HEIGHT = "potential";

  private final FittedModel fitted;
  private final double[] distances;

  public PotentialCurves(FittedModel fitted) {
    this.fitted = fitted;
    double end = BEYOND_RANGE * fitted.model().range();
    // A jump is drawn upright by sampling just before and after it.
    double[] jumps =
        fitted.model().terms().stream()
            .flatMap(Term::allPotentials)
            .flatMapToDouble(potential -> DoubleStream.of(potential.near(), potential.far()))
            .filter(at -> at > 0 && at < end)
            .distinct()
            .limit(MAX_STEPS)
            .flatMap(at -> DoubleStream.of(at * (1 - 1e-9), at * (1 + 1e-9)))
            .toArray();
    distances =
        DoubleStream.concat(
                IntStream.rangeClosed(0, SAMPLES).mapToDouble(i -> end * i / SAMPLES),
                Arrays.stream(jumps))
            .sorted()
            .toArray();
  }

  private String distanceLabel() {
    return fitted.model().marked() ? "distance over the pair's mean size" : "distance";
  }

  private double[] sample(Potential potential) {
    return Arrays.stream(distances).map(potential::at).toArray();
  }

  /** The potential of the pair in a row, given its coefficient of each term. */
  public Panel panel(String title, ResultRow<Coefficients> pair, double[] coefficients) {
    int a = fitted.community().species().indexOf(pair.species());
    int b = fitted.community().species().indexOf(pair.other());
    List<Term> terms = fitted.model().terms();
    double[] sum = new double[distances.length];
    for (int term = 0; term < terms.size(); term++) {
      double coefficient = Double.isNaN(coefficients[term]) ? 0 : coefficients[term];
      double[] shape = sample(terms.get(term).potential(a, b));
      Arrays.setAll(sum, i -> sum[i] + coefficient * shape[i]);
    }
    double[] zero = new double[sum.length];
    return Panel.of(
            title,
            distanceLabel(),
            HEIGHT,
            List.of(
                Mark.band(distances, zero, Arrays.stream(sum).map(v -> Math.max(0, v)).toArray())
                    .colour(Colours.BLUE)
                    .opacity(0.3)
                    .named("attraction"),
                Mark.band(distances, zero, Arrays.stream(sum).map(v -> Math.min(0, v)).toArray())
                    .colour(Colours.VERMILION)
                    .opacity(0.3)
                    .named("repulsion"),
                Mark.across(0),
                Mark.line(distances, sum)))
        .withHeight(140);
  }

  /**
   * Every pair's potential, for a matrix with a layer for each term. Where radii differ by pair,
   * the strongest pairs come first.
   */
  public PairCurves forPairs(PairTable pairs, ResultRows<Coefficients> strongest) {
    List<String> species = fitted.community().species();
    Map<Potential, Integer> numbers = new LinkedHashMap<>();
    List<int[]> shapeOf = new ArrayList<>();
    for (Term term : fitted.model().terms()) {
      if (term.allPotentials().allMatch(term.potential(0, 0)::equals)) {
        shapeOf.add(
            new int[] {numbers.computeIfAbsent(term.potential(0, 0), unseen -> numbers.size())});
        continue;
      }
      int[] byCell = new int[pairs.species().size() * pairs.species().size()];
      Arrays.fill(byCell, -1);
      int most = numbers.size() + MAX_SHAPES;
      for (ResultRow<Coefficients> pair : strongest.entries()) {
        Potential potential =
            term.potential(species.indexOf(pair.species()), species.indexOf(pair.other()));
        if (numbers.size() < most) {
          numbers.putIfAbsent(potential, numbers.size());
        }
        byCell[pairs.cell(pair)] = numbers.getOrDefault(potential, -1);
        byCell[pairs.cell(pair.other(), pair.species())] = byCell[pairs.cell(pair)];
      }
      shapeOf.add(byCell);
    }
    return new PairCurves.Weighted(
        "Fitted potential",
        distanceLabel(),
        HEIGHT,
        distances,
        numbers.keySet().stream().map(this::sample).toList(),
        shapeOf,
        "With so many different radii, only the strongest pairs' potentials are in this page.");
  }
}
