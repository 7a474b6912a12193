package org.coppice.inference.search;

import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.DoubleFunction;
import java.util.function.ToDoubleFunction;
import org.coppice.base.Numbers;
import org.coppice.base.Progress;
import org.coppice.gibbs.ModelSpec;
import org.coppice.gibbs.Radii;
import org.coppice.space.Community;

/**
 * Gives each pair, or each species, its own radii: one radius at a time takes the best of its
 * values while the others stay (Flint et al. 2022, section 6.2). It ends at a local optimum.
 *
 * @param bySpecies whether each species has a radius, and a pair the mean of its two
 * @param values those that each searched radius may take
 */
public record CoordinateSearch(
    boolean bySpecies, Map<SearchedRadius, double[]> values, int rounds) {
  /** A lesser gain in AIC is rounding. */
  private static final double GAIN = 1e-7;

  /** One radius of a pair. By species, {@code other} is the species itself. */
  public record Coordinate(SearchedRadius radius, String species, String other) {}

  /** The best model, and the value of each of its coordinates. */
  public record Result(Search.Candidate best, Map<Coordinate, Double> values) {}

  /** Searches from a model in which all pairs have the same radii. */
  public Result from(Search.Candidate start, Search search, Progress progress) {
    Community community = search.community();
    List<String> species = community.species();
    Map<Coordinate, Double> current = new LinkedHashMap<>();
    for (SearchedRadius radius : SearchedRadius.values()) {
      for (int a = 0;
          a < species.size() && values.containsKey(radius) && radius.isIn(start.model());
          a++) {
        for (int b = a; b < (bySpecies ? a + 1 : species.size()); b++) {
          current.put(
              new Coordinate(radius, species.get(a), species.get(b)),
              radius.in(start.model(), community).of("", ""));
        }
      }
    }
    progress.note(
        "Coordinate search: "
            + Numbers.count(
                current.keySet().stream().mapToLong(each -> valuesOf(each).length).sum())
            + " fits in each round.");
    Search.Candidate best = start;
    List<Coordinate> coordinates = List.copyOf(current.keySet());
    int unchanged = 0;
    for (long turn = 0;
        unchanged < coordinates.size() && turn < (long) rounds * coordinates.size();
        turn++) {
      Coordinate coordinate = coordinates.get((int) (turn % coordinates.size()));
      DoubleFunction<ModelSpec> at =
          value -> model(start.model(), current, coordinate, value, species);
      double[] tried =
          Arrays.stream(valuesOf(coordinate))
              .filter(value -> SearchedRadius.ordered(at.apply(value), community))
              .toArray();
      List<CandidateScore> scores =
          search.scores("turn " + turn, Arrays.stream(tried).mapToObj(at).toList());
      int k = CandidateScore.best(scores);
      unchanged++;
      if (k >= 0 && scores.get(k).aic() < best.score().aic() - GAIN) {
        best = new Search.Candidate(at.apply(tried[k]), scores.get(k));
        current.put(coordinate, tried[k]);
        unchanged = 1;
      }
    }
    if (unchanged < coordinates.size()) {
      progress.warn(
          "The radii were still changing after "
              + rounds
              + " rounds of coordinate search. Raise search.rounds.");
    }
    return new Result(best, current);
  }

  private double[] valuesOf(Coordinate coordinate) {
    return Objects.requireNonNull(values.get(coordinate.radius()));
  }

  private ModelSpec model(
      ModelSpec start,
      Map<Coordinate, Double> current,
      Coordinate changed,
      double value,
      List<String> species) {
    ToDoubleFunction<Coordinate> of =
        each -> each.equals(changed) ? value : Objects.requireNonNull(current.get(each));
    ModelSpec model = start;
    for (SearchedRadius radius :
        current.keySet().stream().map(Coordinate::radius).distinct().toList()) {
      Map<List<String>, Double> radii = new HashMap<>();
      for (int a = 0; a < species.size(); a++) {
        String first = species.get(a);
        for (String second : species.subList(a, species.size())) {
          radii.put(
              Radii.ByPair.key(first, second),
              bySpecies
                  ? (of.applyAsDouble(new Coordinate(radius, first, first))
                          + of.applyAsDouble(new Coordinate(radius, second, second)))
                      / 2
                  : of.applyAsDouble(new Coordinate(radius, first, second)));
        }
      }
      model = radius.set(model, new Radii.ByPair(radii, "the search"));
    }
    return model;
  }
}
