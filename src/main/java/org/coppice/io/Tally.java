package org.coppice.io;

import java.io.Serializable;
import java.util.Arrays;
import java.util.Collection;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.coppice.base.Accumulator;
import org.coppice.space.Box;

/** Counts of a census's rows as they stand. It stops at the limits on species and plots. */
final class Tally implements Accumulator<List<Stem>, Tally> {
  private static final long serialVersionUID = 1L;

  /** Distinct details that are counted for each reason. */
  static final int MOST_DETAILS = 200;

  /** Some rows: how many, where and how large. */
  static final class Count implements Serializable {
    private static final long serialVersionUID = 1L;

    long rows;
    Box bounds = Box.EMPTY;
    long measured;
    double diameters;
    double marks;
    double largestMark;

    private void add(Stem stem) {
      rows++;
      if (!bounds.contains(stem.x, stem.y)) {
        bounds = bounds.union(new Box(stem.x, stem.x, stem.y, stem.y));
      }
      if (stem.diameter > 0) {
        measured++;
        diameters += stem.diameter;
      }
      if (stem.mark > 0) {
        marks += stem.mark;
        largestMark = Math.max(largestMark, stem.mark);
      }
    }

    private Count merge(Count other) {
      rows += other.rows;
      bounds = bounds.union(other.bounds);
      measured += other.measured;
      diameters += other.diameters;
      marks += other.marks;
      largestMark = Math.max(largestMark, other.largestMark);
      return this;
    }

    static Count sum(Collection<Count> counts) {
      return counts.stream().reduce(new Count(), Count::merge);
    }
  }

  private final String label;
  private final Limits limits;
  private final Map<Stand, Map<String, Count>> kept = new HashMap<>();
  private final Map<Stand, Count> outside = new HashMap<>();
  private final Set<String> species = new HashSet<>();
  private final long[] reasons = new long[Reason.values().length];
  private final Map<Reason, TreeMap<String, Long>> details = new EnumMap<>(Reason.class);

  Tally(String label, Limits limits) {
    this.label = label;
    this.limits = limits;
  }

  @Override
  public void add(List<Stem> stems) {
    for (Stem stem : stems) {
      reasons[stem.reason.ordinal()]++;
      if (!stem.detail.isEmpty()) {
        detail(stem.reason, stem.detail, 1);
      }
      if (stem.isKept()) {
        kept.computeIfAbsent(stem.stand(), stand -> new HashMap<>())
            .computeIfAbsent(
                stem.species,
                name -> {
                  species.add(name);
                  checkLimits();
                  return new Count();
                })
            .add(stem);
      } else if (stem.reason == Reason.OUTSIDE_WINDOW) {
        outside.computeIfAbsent(stem.stand(), stand -> new Count()).add(stem);
      }
    }
  }

  @Override
  public void merge(Tally later) {
    later.kept.forEach(
        (stand, counts) ->
            counts.forEach(
                (name, count) ->
                    kept.computeIfAbsent(stand, added -> new HashMap<>())
                        .merge(name, count, Count::merge)));
    later.outside.forEach((stand, count) -> outside.merge(stand, count, Count::merge));
    species.addAll(later.species);
    Arrays.setAll(reasons, i -> reasons[i] + later.reasons[i]);
    later.details.forEach(
        (reason, counts) -> counts.forEach((value, rows) -> detail(reason, value, rows)));
    checkLimits();
  }

  /** Only the first values in alphabetical order are counted, whatever the order of the rows. */
  private void detail(Reason reason, String value, long rows) {
    TreeMap<String, Long> counts = details.computeIfAbsent(reason, added -> new TreeMap<>());
    counts.merge(value, rows, Long::sum);
    if (counts.size() > MOST_DETAILS) {
      counts.pollLastEntry();
    }
  }

  private void checkLimits() {
    if (species.size() > limits.species()) {
      throw Limits.past(
          label,
          limits.species(),
          "species (" + Wording.list(species.stream().sorted().limit(3).toList()) + " and so on)",
          "species",
          "If these are ids, name the right column in columns.species");
    }
    if (kept.size() > limits.plots()) {
      throw Limits.past(
          label,
          limits.plots(),
          "plots, censuses or values of by",
          "plots",
          "Check by, columns.plot and columns.census");
    }
  }

  long rows() {
    return Arrays.stream(reasons).sum();
  }

  long rows(Reason reason) {
    return reasons[reason.ordinal()];
  }

  Map<String, Long> details(Reason reason) {
    return details.getOrDefault(reason, new TreeMap<>());
  }

  /** The reasons that rejected any rows, with their counts. */
  Map<String, Long> rejected() {
    return Arrays.stream(Reason.values())
        .filter(reason -> reason != Reason.KEPT && rows(reason) > 0)
        .collect(Collectors.toMap(Reason::words, this::rows, Long::sum, TreeMap::new));
  }

  /** Those with kept rows, in order. */
  List<Stand> stands() {
    return kept.keySet().stream().sorted().toList();
  }

  /** The stands of each value of {@code by}, in order. */
  Map<String, List<Stand>> groups() {
    return stands().stream()
        .collect(Collectors.groupingBy(Stand::group, LinkedHashMap::new, Collectors.toList()));
  }

  /** The kept rows of these stands by species, in order. */
  SortedMap<String, Count> species(List<Stand> stands) {
    SortedMap<String, Count> all = new TreeMap<>();
    stands.forEach(
        stand ->
            kept.getOrDefault(stand, Map.of())
                .forEach(
                    (name, count) -> all.computeIfAbsent(name, added -> new Count()).merge(count)));
    return all;
  }

  Count kept(Stand stand) {
    return Count.sum(species(List.of(stand)).values());
  }

  Count outside(Stand stand) {
    return outside.getOrDefault(stand, new Count());
  }
}
