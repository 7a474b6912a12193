package org.coppice.census.judge;

import java.util.Arrays;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.coppice.base.Numbers;
import org.coppice.base.Wording;
import org.coppice.table.Decimals;

/** The cells of one column in a {@link RowSample}, and what kind of values they are. */
final class SampledColumn {
  private static final Pattern WHOLE = Pattern.compile("[-+]?\\d+(\\.0+)?");
  private static final Pattern QUANTITY = Pattern.compile("[-+<>]?[\\d.,]+([eE][-+]?\\d+)? ?%?");
  private static final Pattern DATE =
      Pattern.compile("\\d{1,4}([-/.])(\\d\\d?|\\p{L}{3})\\1\\d{1,4}([ T].*)?|\\d\\d?:\\d\\d.*");
  private static final Pattern ANSWER =
      Pattern.compile("(?i)y|n|yes|no|true|false|pos|neg|positive|negative|[-+]");

  final String name;
  private final List<String> cells;
  private final Map<String, Integer> counts = new TreeMap<>();

  /** For each row, the index of its value. A missing value is a value too. */
  final int[] levels;

  SampledColumn(String name, List<String> cells) {
    this.name = name;
    this.cells = cells;
    Map<String, Integer> indexes = new HashMap<>();
    levels =
        cells.stream()
            .mapToInt(cell -> indexes.computeIfAbsent(cell, v -> indexes.size()))
            .toArray();
    cells.stream()
        .filter(cell -> !cell.isEmpty())
        .forEach(cell -> counts.merge(cell, 1, Integer::sum));
  }

  /** The column whose values are those of both. */
  SampledColumn and(SampledColumn other) {
    return new SampledColumn(
        name,
        IntStream.range(0, levels.length)
            .mapToObj(i -> levels[i] + " " + other.levels[i])
            .toList());
  }

  double[] numbers(Decimals decimals) {
    return cells.stream().mapToDouble(decimals::parse).toArray();
  }

  /** How many different values it has. */
  int distinct() {
    return counts.size();
  }

  private int filledRows() {
    return counts.values().stream().mapToInt(count -> count).sum();
  }

  /** The share of rows that have a value. */
  double filled() {
    return filledRows() / (double) Math.max(1, cells.size());
  }

  /** The share of such values among the rows that have one. */
  double share(Predicate<String> kind) {
    return counts.entrySet().stream()
            .filter(each -> kind.test(each.getKey()))
            .mapToInt(Map.Entry::getValue)
            .sum()
        / (double) Math.max(1, filledRows());
  }

  boolean mostly(Pattern form) {
    return share(form.asMatchPredicate()) >= 0.9;
  }

  boolean has(Predicate<String> kind) {
    return counts.keySet().stream().anyMatch(kind);
  }

  /** The share of the commonest value. */
  double commonest() {
    return counts.values().stream().mapToInt(count -> count).max().orElse(0)
        / (double) Math.max(1, filledRows());
  }

  boolean isWhole() {
    return mostly(WHOLE);
  }

  /** Whether its values can name classes: they are not fractions, dates, or yes and no. */
  boolean isLabels() {
    return distinct() > 1 && (isWhole() || !mostly(QUANTITY)) && !mostly(DATE) && !mostly(ANSWER);
  }

  /** Whether it holds just 0 and 1. */
  boolean isFlag() {
    return !has(value -> Numbers.parse(value) != 0 && Numbers.parse(value) != 1);
  }

  /** Whether it holds numbers that start at 0 or 1 and leave few out, as those of plots do. */
  boolean isNumbering() {
    DoubleSummaryStatistics values =
        counts.keySet().stream().mapToDouble(Numbers::parse).summaryStatistics();
    return values.getMin() >= 0 && values.getMin() <= 1 && values.getMax() <= 1.2 * distinct();
  }

  /**
   * Whether its numbers are spread as a count or a measurement is: with tails of rare values, and
   * rising and falling once but for noise. The sizes of numbered plots jump about.
   */
  boolean isUnimodal() {
    int[] sizes =
        counts.keySet().stream()
            .sorted(Comparator.comparingDouble(Numbers::parse))
            .mapToInt(value -> counts.getOrDefault(value, 0))
            .toArray();
    double typical = Arrays.stream(sizes).mapToDouble(n -> (double) n * n).sum() / filledRows();
    long rare = Arrays.stream(sizes).filter(n -> 5 * n < typical).count();
    int jumps = IntStream.range(1, sizes.length).map(k -> Math.abs(sizes[k] - sizes[k - 1])).sum();
    double noise = 2 * Arrays.stream(sizes).mapToDouble(Math::sqrt).sum();
    return sizes.length > 5
        && 3 * rare >= sizes.length
        && jumps <= 2 * Arrays.stream(sizes).max().orElse(0) + noise;
  }

  /** How many other rows share a row's value, on average. */
  double companions() {
    int[] sizes = new int[levels.length];
    Arrays.stream(levels).forEach(level -> sizes[level]++);
    return Arrays.stream(levels).map(level -> sizes[level] - 1).average().orElse(0);
  }

  /** Whether rows that agree in this column always agree in the other. */
  boolean determines(SampledColumn other) {
    return Arrays.equals(and(other).levels, levels);
  }

  /** Its name and its first values, for a message. */
  String label() {
    return Wording.brief(name)
        + " ("
        + String.join(", ", counts.keySet().stream().limit(3).map(Wording::brief).toList())
        + (distinct() > 3 ? "...)" : ")");
  }
}
