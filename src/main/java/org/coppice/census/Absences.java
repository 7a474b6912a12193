package org.coppice.census;

import java.io.Serializable;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import org.coppice.base.Accumulator;
import org.coppice.base.Progress;
import org.coppice.base.Wording;
import org.coppice.census.stem.Stand;
import org.coppice.census.stem.Stem;
import org.coppice.census.stem.Stems;
import org.coppice.site.Landscape;
import org.coppice.space.Plot;

/** A check for species that are absent from classes of a categorical map. */
final class Absences implements Accumulator<List<Stem>, Absences> {
  private static final long serialVersionUID = 1L;

  private record Maps(List<String> plots, List<Landscape.Habitat> habitats)
      implements Serializable {}

  private final transient Map<String, Maps> groups;
  private final Set<List<Object>> found = new HashSet<>();

  private Absences(Map<String, Maps> groups) {
    this.groups = groups;
  }

  /** Takes one pass over the rows, if any group has such a map. */
  static Absences of(Stems stems, Set<String> groups, Function<String, Landscape> landscapes) {
    Map<String, Maps> maps = new HashMap<>();
    for (String group : groups) {
      Landscape landscape = landscapes.apply(group);
      if (!landscape.habitats().isEmpty()) {
        maps.put(
            group,
            new Maps(landscape.plots().stream().map(Plot::name).toList(), landscape.habitats()));
      }
    }
    return maps.isEmpty() ? new Absences(maps) : stems.fold(() -> new Absences(maps));
  }

  /**
   * Names the species that have no tree in some class, since the effect of that class on them has
   * no finite estimate.
   */
  void tell(String group, Landscape landscape, List<String> species, Progress progress) {
    for (Landscape.Habitat habitat : landscape.habitats()) {
      for (int k = 0; k < habitat.classes().size(); k++) {
        int index = k;
        List<String> absent =
            species.stream()
                .filter(name -> !found.contains(List.of(group, habitat.name(), index, name)))
                .toList();
        if (!absent.isEmpty()) {
          progress.warn(
              new Stand(group, "", "").prefix()
                  + "Absent from "
                  + habitat.name()
                  + " "
                  + Wording.quoted(habitat.classes().get(k))
                  + ": "
                  + Wording.list(absent)
                  + ". That class has no finite effect on them. The other estimates stand.");
        }
      }
    }
  }

  @Override
  public void add(List<Stem> stems) {
    for (Stem stem : stems) {
      Maps maps = groups.get(stem.group);
      if (stem.isKept() && maps != null) {
        int plot = maps.plots().indexOf(stem.plot);
        maps.habitats()
            .forEach(
                habitat ->
                    found.add(
                        List.of(
                            stem.group,
                            habitat.name(),
                            (int) habitat.rasters().get(plot).at(stem.x, stem.y),
                            stem.species)));
      }
    }
  }

  @Override
  public void merge(Absences later) {
    found.addAll(later.found);
  }
}
