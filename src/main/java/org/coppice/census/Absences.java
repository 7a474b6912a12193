package org.coppice.census;

import java.util.HashSet;
import java.util.List;
import java.util.Set;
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

  private final String group;
  private final transient List<String> plots;
  private final transient List<Landscape.Habitat> habitats;
  private final Set<List<Object>> found = new HashSet<>();

  private Absences(String group, List<String> plots, List<Landscape.Habitat> habitats) {
    this.group = group;
    this.plots = plots;
    this.habitats = habitats;
  }

  /**
   * Names the species that have no tree in some class, since the effect of that class on them has
   * no finite estimate.
   */
  static void tell(
      Stems stems, String group, Landscape landscape, List<String> species, Progress progress) {
    List<Landscape.Habitat> habitats = landscape.habitats();
    if (habitats.isEmpty()) {
      return;
    }
    List<String> plots = landscape.plots().stream().map(Plot::name).toList();
    Set<List<Object>> found = stems.fold(() -> new Absences(group, plots, habitats)).found;
    for (Landscape.Habitat habitat : habitats) {
      for (int k = 0; k < habitat.classes().size(); k++) {
        int index = k;
        List<String> absent =
            species.stream()
                .filter(name -> !found.contains(List.of(habitat.name(), index, name)))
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
      if (stem.isKept() && stem.group.equals(group)) {
        int plot = plots.indexOf(stem.plot);
        habitats.forEach(
            habitat ->
                found.add(
                    List.of(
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
