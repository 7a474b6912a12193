package org.coppice.report.page;

import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.coppice.report.figure.Matrix;
import org.coppice.report.figure.PairCurves;
import org.coppice.report.source.GroupTables;
import org.coppice.report.source.ResultRows;
import org.coppice.schema.Field;
import org.coppice.schema.ResultRow;

/** The species of a table of pairs, and its columns as square arrays for a {@link Matrix}. */
public final class PairTable {
  private static final int FEW_SPECIES = 12;

  private final List<String> species;
  private final Map<String, Integer> places = new HashMap<>();
  private final List<String> roles;
  private final Map<String, Double> abundance;

  /** With roles for {@code species} and {@code other}, pairs have a direction. */
  public PairTable(GroupTables analysis, ResultRows<?> rows, String... roles) {
    this(
        analysis,
        rows.stream()
            .flatMap(entry -> Stream.of(entry.species(), entry.other()))
            .distinct()
            .toList(),
        roles);
  }

  public PairTable(GroupTables analysis, List<String> names, String... roles) {
    species = names.stream().sorted().toList();
    species.forEach(name -> places.put(name, places.size()));
    this.roles = List.of(roles);
    abundance = analysis.abundance();
  }

  public List<String> species() {
    return species;
  }

  public int cell(ResultRow<?> entry) {
    return cell(entry.species(), entry.other());
  }

  /** The pair's place in a square array, or -1 if a species is not here. */
  int cell(String one, String other) {
    Integer row = places.get(one);
    Integer column = places.get(other);
    return row == null || column == null ? -1 : row * species.size() + column;
  }

  /** How well a pair's effects are measured: their standard errors fall about as this rises. */
  public double weight(ResultRow<?> pair) {
    return Math.sqrt(
        abundance.getOrDefault(pair.species(), 1.0) * abundance.getOrDefault(pair.other(), 1.0));
  }

  /** A p-value as a size for {@link SpeciesOrder}, which takes its root. */
  public static double evidence(double p) {
    return Math.pow(Math.log(Math.max(p, 1e-6)), 2);
  }

  /** NaN for pairs without a row. */
  public <S> double[] values(ResultRows<S> rows, ToDoubleFunction<ResultRow<S>> value) {
    int n = species.size();
    double[] values = new double[n * n];
    Arrays.fill(values, Double.NaN);
    for (ResultRow<S> entry : rows.entries()) {
      int cell = cell(entry);
      if (cell >= 0) {
        values[cell] = value.applyAsDouble(entry);
        if (roles.isEmpty()) {
          values[cell % n * n + cell / n] = values[cell];
        }
      }
    }
    return values;
  }

  public <S> double[] values(ResultRows<S> rows, Field.Numeric<S> column) {
    return values(rows, entry -> entry.number(column));
  }

  public <S> Matrix.Fact number(String label, ResultRows<S> rows, Field.Numeric<S> column) {
    return new Matrix.Fact(label, values(rows, column), List.of());
  }

  public <S> Matrix.Fact text(
      String label, ResultRows<S> rows, Function<ResultRow<S>, String> text) {
    Map<String, Integer> texts = new LinkedHashMap<>();
    double[] values =
        values(
            rows,
            entry ->
                text.apply(entry).isEmpty()
                    ? Double.NaN
                    : texts.computeIfAbsent(text.apply(entry), unseen -> texts.size()));
    return new Matrix.Fact(label, values, List.copyOf(texts.keySet()));
  }

  /** A matrix that opens at one pair. Facts that no pair has are left out. */
  public Matrix matrix(
      List<Matrix.Layer> layers,
      int[] bySimilarity,
      List<Matrix.Fact> facts,
      List<PairCurves> curves,
      ResultRows<?> leading) {
    Map<String, int[]> orders = new LinkedHashMap<>();
    if (species.size() <= FEW_SPECIES) {
      orders.put("name", IntStream.range(0, species.size()).toArray());
    }
    if (!abundance.isEmpty()) {
      orders.put(
          "abundance",
          IntStream.range(0, species.size())
              .boxed()
              .sorted(Comparator.comparingDouble(i -> -abundance.getOrDefault(species.get(i), 0.0)))
              .mapToInt(i -> i)
              .toArray());
    }
    orders.put("similarity", bySimilarity);
    orders.putIfAbsent("name", IntStream.range(0, species.size()).toArray());
    return new Matrix(
        species,
        orders,
        roles,
        layers,
        facts.stream()
            .filter(fact -> Arrays.stream(fact.values()).anyMatch(Double::isFinite))
            .toList(),
        curves,
        leading.isEmpty() ? 0 : Math.max(0, cell(leading.get(0))));
  }
}
