package org.coppice.report;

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
record Rows(List<Entry> entries) {
  static final Rows NONE = new Rows(List.of());

  int size() {
    return entries.size();
  }

  boolean isEmpty() {
    return entries.isEmpty();
  }

  Stream<Entry> stream() {
    return entries.stream();
  }

  Entry get(int index) {
    return entries.get(index);
  }

  /** The names of the columns, in order. */
  List<String> columns() {
    return isEmpty() ? List.of() : List.copyOf(get(0).columns().keySet());
  }

  /** Whether any row has a value in the column. */
  boolean has(String column) {
    return stream().anyMatch(entry -> !entry.text(column).isEmpty());
  }

  Rows where(Predicate<Entry> test) {
    return new Rows(stream().filter(test).toList());
  }

  Rows where(String column, String value) {
    return where(entry -> entry.text(column).equals(value));
  }

  /** The rows that have a number in the column. */
  Rows having(String column) {
    return where(entry -> !Double.isNaN(entry.number(column)));
  }

  /** In rising order, with NaN last. Ties keep their order. */
  Rows sortedBy(ToDoubleFunction<Entry> key) {
    double[] keys = stream().mapToDouble(key).toArray();
    return new Rows(
        IntStream.range(0, size())
            .boxed()
            .sorted(Comparator.comparingDouble(i -> keys[i]))
            .map(this::get)
            .toList());
  }

  Rows sortedBy(String column) {
    return sortedBy(entry -> entry.number(column));
  }

  /** Each pair in both directions. */
  Rows bothWays() {
    return new Rows(stream().flatMap(entry -> Stream.of(entry, entry.reversed())).toList());
  }

  /** The first row of each key. */
  <K> Rows firstOfEach(Function<Entry, K> key) {
    Set<K> seen = new HashSet<>();
    return where(entry -> seen.add(key.apply(entry)));
  }

  Rows first(int most) {
    return new Rows(entries.subList(0, Math.min(most, size())));
  }

  double[] numbers(String column) {
    return stream().mapToDouble(entry -> entry.number(column)).toArray();
  }

  List<String> texts(Function<Entry, String> text) {
    return stream().map(text).toList();
  }

  List<String> distinct(String column) {
    return stream().map(entry -> entry.text(column)).distinct().toList();
  }

  Map<String, Rows> split(String column) {
    return splitBy(entry -> entry.text(column));
  }

  /** The rows of each key, in order of first appearance. */
  <K> Map<K, Rows> splitBy(Function<Entry, K> key) {
    Map<K, Rows> parts = new LinkedHashMap<>();
    for (Entry entry : entries) {
      parts
          .computeIfAbsent(key.apply(entry), unseen -> new Rows(new ArrayList<>()))
          .entries
          .add(entry);
    }
    return parts;
  }
}
