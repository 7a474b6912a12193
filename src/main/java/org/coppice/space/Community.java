package org.coppice.space;

import java.io.Serializable;
import java.util.List;

/**
 * The metadata of a forest: its species, plots, covariates and counts, without the points. It is
 * small enough to send to every task.
 *
 * @param species names, sorted
 * @param covariates names, the same in every plot
 */
public record Community(List<String> species, List<String> covariates, List<Plot> plots)
    implements Serializable {
  /** One plot without covariates, holding these trees. */
  public static Community of(List<String> species, Window window, Points trees) {
    return new Community(
        species, List.of(), List.of(new Plot("", window, trees.counts(species.size()), List.of())));
  }

  public int speciesCount() {
    return species.size();
  }

  public long trees() {
    return plots.stream().mapToLong(Plot::trees).sum();
  }

  /** The number of trees of one species in all plots. */
  public long trees(int ofSpecies) {
    return plots.stream().mapToLong(plot -> plot.counts()[ofSpecies]).sum();
  }

  public double area() {
    return plots.stream().mapToDouble(plot -> plot.window().area()).sum();
  }

  /** The side of the square that holds one tree on average. */
  public double spacing() {
    return Math.sqrt(area() / Math.max(1, trees()));
  }
}
