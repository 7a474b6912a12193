package org.coppice.simulation.gibbs;

import java.util.Optional;
import java.util.stream.IntStream;
import org.coppice.base.Numbers;

/**
 * The local stability bound on the conditional intensity, which exact sampling needs. A point has N
 * strongest neighbours of its own species, and is among the N nearest of at most 5N, so that
 * statistic is at most 6N (Flint et al. 2022, Proposition 1). Between species, with marks, at a
 * distance, or without saturation, the argument fails.
 */
final class StabilityBound {
  private StabilityBound() {}

  /** The most that the statistic of a bounded term within a species can be. */
  static double most(PlotModel model, int term, int species) {
    return 6.0 * model.saturation(term, species);
  }

  /**
   * The most that interactions add to the log intensity of a species, in a model without an {@link
   * #obstacle}.
   */
  static double logBound(PlotModel model, int species) {
    return IntStream.range(0, model.weights().length)
        .mapToDouble(
            t -> Math.max(0, model.weights()[t][species][species]) * most(model, t, species))
        .sum();
  }

  /** The first coefficient that rules out a bound, and why. */
  static Optional<String> obstacle(PlotModel model) {
    for (int t = 0; t < model.weights().length; t++) {
      for (int a = 0; a < model.speciesCount(); a++) {
        for (int b = a; b < model.speciesCount(); b++) {
          double weight = model.weights()[t][a][b];
          String reason = weight > 0 ? reason(model, t, a, b) : "";
          if (!reason.isEmpty()) {
            return Optional.of(
                model.model().terms().get(t).name()
                    + " ("
                    + model.name(a)
                    + ", "
                    + model.name(b)
                    + ") = "
                    + Numbers.brief(weight)
                    + " is an attraction "
                    + reason);
          }
        }
      }
    }
    return Optional.empty();
  }

  private static String reason(PlotModel model, int term, int a, int b) {
    if (a != b) {
      return "between species";
    }
    if (model.model().marked()) {
      return "between marked trees";
    }
    if (!model.saturates(term)) {
      return "without saturation";
    }
    return model.potentials(term)[a][a].peak() > 0 ? "beyond the short range" : "";
  }
}
