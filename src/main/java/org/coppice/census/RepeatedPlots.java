package org.coppice.census;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import org.coppice.base.Accumulator;
import org.coppice.base.Progress;
import org.coppice.base.Streams;
import org.coppice.base.Wording;
import org.coppice.census.stem.Stand;
import org.coppice.census.stem.Stem;
import org.coppice.census.stem.Stems;

/**
 * The check for pseudoreplication: plots of one analysis that hold the same trees, as the censuses
 * of one plot do. It compares MinHash sketches (Broder 1997) of each tree's id, species and place.
 */
final class RepeatedPlots implements Accumulator<List<Stem>, RepeatedPlots> {
  private static final long serialVersionUID = 1L;
  private static final int SKETCH = 128;

  /** A plot repeats another if this share of its sketch is in the other's, and a few at least. */
  private static final double SHARED = 0.3;

  private static final int FEWEST = 10;

  private final Map<Stand, TreeSet<Long>> sketches = new HashMap<>();

  private RepeatedPlots() {}

  /** Warns once for each value of {@code by} that has such plots. */
  static void check(Stems stems, Progress progress) {
    Map<String, Map<Stand, Set<Long>>> groups = new TreeMap<>();
    stems
        .fold(RepeatedPlots::new)
        .sketches
        .forEach(
            (stand, sketch) ->
                groups.computeIfAbsent(stand.group(), added -> new TreeMap<>()).put(stand, sketch));
    groups.forEach(
        (group, plots) -> {
          List<String> names = repeated(plots).stream().map(Stand::plot).toList();
          if (!names.isEmpty()) {
            progress.warn(
                new Stand(group, "", "").prefix()
                    + "The plots "
                    + Wording.list(names)
                    + " share many trees, with the same id or species at the same position, as repeated censuses of one plot do."
                    + " Each such tree counts as new evidence, so p-values and intervals are too small."
                    + " Name that column in columns.census and choose one with prepare.census, or analyse each with --by.");
          }
        });
  }

  private static Set<Stand> repeated(Map<Stand, Set<Long>> plots) {
    Map<Long, Stand> lastSeen = new HashMap<>();
    Set<Stand> repeated = new TreeSet<>();
    plots.forEach(
        (stand, sketch) -> {
          Map<Stand, Integer> shared = new HashMap<>();
          for (long hash : sketch) {
            Stand earlier = lastSeen.put(hash, stand);
            if (earlier != null) {
              shared.merge(earlier, 1, Integer::sum);
            }
          }
          shared.forEach(
              (earlier, count) -> {
                if (count >= Math.max(FEWEST, SHARED * sketch.size())) {
                  repeated.addAll(List.of(earlier, stand));
                }
              });
        });
    return repeated;
  }

  @Override
  public void add(List<Stem> stems) {
    for (Stem stem : stems) {
      if (stem.isKept()) {
        offer(
            stem.stand(), Streams.ofPlace(stem.x, stem.y).with(stem.species).with(stem.tree).key());
      }
    }
  }

  @Override
  public void merge(RepeatedPlots later) {
    later.sketches.forEach((stand, sketch) -> sketch.forEach(hash -> offer(stand, hash)));
  }

  private void offer(Stand stand, long hash) {
    TreeSet<Long> sketch = sketches.computeIfAbsent(stand, added -> new TreeSet<>());
    if ((sketch.size() < SKETCH || hash < sketch.last())
        && sketch.add(hash)
        && sketch.size() > SKETCH) {
      sketch.pollLast();
    }
  }
}
