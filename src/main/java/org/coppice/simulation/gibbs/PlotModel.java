package org.coppice.simulation.gibbs;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.Collectors;
import org.apache.commons.rng.UniformRandomProvider;
import org.coppice.gibbs.Model;
import org.coppice.gibbs.Potential;
import org.coppice.gibbs.Term;
import org.coppice.simulation.Intensities;
import org.coppice.space.Box;
import org.coppice.space.Plot;
import org.coppice.space.Points;

/**
 * A Gibbs model in one plot, as a sampler sees it.
 *
 * @param weights the coefficient for each term and pair of species; 0 for a pair that cannot
 *     matter, such as two held species
 * @param drawn the species that are simulated
 * @param held the trees of the other species
 * @param marks for each species, the marks from which a new tree's is picked
 */
record PlotModel(
    Intensities intensities,
    int index,
    Model model,
    double[][][] weights,
    int[] drawn,
    Points held,
    double[][] marks) {
  Plot plot() {
    return intensities.community().plots().get(index);
  }

  Box bounds() {
    return plot().window().bounds();
  }

  int speciesCount() {
    return marks.length;
  }

  String name(int species) {
    return intensities.community().species().get(species);
  }

  int saturation(int term, int neighbourSpecies) {
    return model.terms().get(term).saturation(index, neighbourSpecies);
  }

  Potential[][] potentials(int term) {
    return model.terms().get(term).potentials();
  }

  boolean acts(int term) {
    return Arrays.stream(weights[term])
        .flatMapToDouble(Arrays::stream)
        .anyMatch(weight -> weight != 0);
  }

  boolean saturates(int term) {
    return saturation(term, 0) != Term.INFINITE;
  }

  /**
   * Whether it matters which of a tree's neighbours are the strongest, and not just how many there
   * are.
   */
  boolean ranks(int term) {
    return saturates(term) && !potentials(term)[0][0].isFlat();
  }

  double mark(int species, UniformRandomProvider random) {
    double[] own = marks[species];
    return own.length == 1 ? own[0] : own[random.nextInt(own.length)];
  }

  /** For each species, a mark that none of its trees exceeds. */
  double[] largestMarks() {
    double[] largest =
        Arrays.stream(marks).mapToDouble(own -> Arrays.stream(own).max().orElse(1)).toArray();
    for (int i = 0; i < held.size(); i++) {
      largest[held.species()[i]] = Math.max(largest[held.species()[i]], held.mark()[i]);
    }
    return largest;
  }

  /**
   * The distance on the ground that is one unit of the model's distance for trees with these marks,
   * and a little more against rounding.
   */
  double stretch(double mark, double otherMark) {
    return (model.marked() ? (mark + otherMark) / 2 : 1) * (1 + 1e-12);
  }

  /** The first species that is drawn, and how many more are. */
  String drawnNames() {
    return drawn.length == 0
        ? ""
        : name(drawn[0]) + (drawn.length == 1 ? "" : " and " + (drawn.length - 1) + " more");
  }

  /**
   * This model cut into sets of drawn species that are independent of one another, each made when
   * it is reached.
   */
  Iterable<PlotModel> independentParts() {
    List<int[]> parts = new ArrayList<>();
    Set<Integer> left = Arrays.stream(drawn).boxed().collect(Collectors.toCollection(TreeSet::new));
    while (!left.isEmpty()) {
      List<Integer> part = new ArrayList<>(List.of(left.iterator().next()));
      left.removeAll(part);
      for (int k = 0; k < part.size(); k++) {
        int a = part.get(k);
        List<Integer> linked =
            left.stream()
                .filter(b -> Arrays.stream(weights).anyMatch(term -> term[a][b] != 0))
                .toList();
        linked.forEach(left::remove);
        part.addAll(linked);
      }
      parts.add(part.stream().mapToInt(a -> a).sorted().toArray());
    }
    return () -> parts.stream().map(this::drawing).iterator();
  }

  /** This model for some of its species, without the coefficients that do not touch them. */
  PlotModel drawing(int[] species) {
    double[][][] own = new double[weights.length][speciesCount()][speciesCount()];
    for (int t = 0; t < weights.length; t++) {
      for (int a : species) {
        for (int b = 0; b < speciesCount(); b++) {
          own[t][a][b] = weights[t][a][b];
          own[t][b][a] = weights[t][a][b];
        }
      }
    }
    return new PlotModel(intensities, index, model, own, species, held, marks);
  }

  /**
   * A measure of a step's cost by the number of trees, at least 1: a search for each smooth
   * coefficient of a species, and one for every 20 neighbours of the other terms.
   */
  DoubleUnaryOperator searchesPerStep() {
    double smooth = 0;
    double perTree = 0;
    for (int t = 0; t < weights.length; t++) {
      double reach = 0;
      for (int a : drawn) {
        for (int b = 0; b < speciesCount(); b++) {
          if (weights[t][a][b] != 0) {
            smooth += ranks(t) ? 1.0 / drawn.length : 0;
            reach = Math.max(reach, potentials(t)[a][b].far() * stretch(marks[a][0], marks[b][0]));
          }
        }
      }
      perTree += ranks(t) ? 0 : Math.min(1, Math.PI * reach * reach / plot().window().area()) / 20;
    }
    double base = smooth;
    double slope = perTree;
    return trees -> Math.max(1, base + slope * trees);
  }
}
