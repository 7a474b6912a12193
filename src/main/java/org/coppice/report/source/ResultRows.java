package org.coppice.report.source;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Some rows of a result table. */
public record ResultRows(List<ResultRow> entries) {
  public static final ResultRows NONE = new ResultRows(List.of());

  public int size() {
    return entries.size();
  }

  public boolean isEmpty() {
    return entries.isEmpty();
  }

  public Stream<ResultRow> stream() {
    return entries.stream();
  }

  public ResultRow get(int index) {
    return entries.get(index);
  }

  /** The names of the columns, in order. */
  public List<String> columns() {
    return isEmpty() ? List.of() : List.copyOf(get(0).columns().keySet());
  }

  /** Whether any row has a value in the column. */
  public boolean has(String column) {
    return stream().anyMatch(entry -> !entry.text(column).isEmpty());
  }

  public ResultRows where(Predicate<ResultRow> test) {
    return new ResultRows(stream().filter(test).toList());
  }

  public ResultRows where(String column, String value) {
    return where(entry -> entry.text(column).equals(value));
  }

  /** The rows that have a number in the column. */
  public ResultRows having(String column) {
    return where(entry -> !Double.isNaN(entry.number(column)));
  }

  /** In rising order, with NaN last. Ties keep their order. */
  public ResultRows sortedBy(ToDoubleFunction<ResultRow> key) {
    double[] keys = stream().mapToDouble(key).toArray();
    return new ResultRows(
        IntStream.range(0, size())
            .boxed()
            .sorted(Comparator.comparingDouble(i -> keys[i]))
            .map(this::get)
            .toList());
  }

  public ResultRows sortedBy(String column) {
    return sortedBy(entry -> entry.number(column));
  }

  /** Each pair in both directions. */
  public ResultRows bothWays() {
    return new ResultRows(stream().flatMap(entry -> Stream.of(entry, entry.reversed())).toList());
  }

  /** The first row of each key. */
  public <K> ResultRows firstOfEach(Function<ResultRow, K> key) {
    Set<K> seen = new HashSet<>();
    return where(entry -> seen.add(key.apply(entry)));
  }

  public ResultRows first(int most) {
    return new ResultRows(entries.subList(0, Math.min(most, size())));
  }

  public double[] numbers(String column) {
    return stream().mapToDouble(entry -> entry.number(column)).toArray();
  }

  public List<String> texts(Function<ResultRow, String> text) {
    return stream().map(text).toList();
  }

  public List<String> distinct(String column) {
    return stream().map(entry -> entry.text(column)).distinct().toList();
  }

  public Map<String, ResultRows> split(String column) {
    return splitBy(entry -> entry.text(column));
  }

  /** The rows of each key, in order of first appearance. */
  public <K> Map<K, ResultRows> splitBy(Function<ResultRow, K> key) {
    Map<K, ResultRows> parts = new LinkedHashMap<>();
    for (ResultRow entry : entries) {
      parts
          .computeIfAbsent(key.apply(entry), unseen -> new ResultRows(new ArrayList<>()))
          .entries
          .add(entry);
    }
    return parts;
  }
}
