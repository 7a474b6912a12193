package org.coppice.cox;

import java.util.ArrayList;
import java.util.List;
import org.coppice.shotnoise.Clustering;

/**
 * One interaction parameter of the Cox model: the ξ of {@code from} on {@code to}, and if {@code
 * mutual} also the reverse.
 */
record DirectedEffect(int from, int to, boolean mutual) {
  /** Every effect that can be estimated. Only clustered species have parents, and so effects. */
  static List<DirectedEffect> all(
      ObservedPairs pairs, List<Clustering> species, boolean symmetric) {
    List<DirectedEffect> effects = new ArrayList<>();
    for (int from = 0; from < pairs.size(); from++) {
      for (int to = 0; to < pairs.size(); to++) {
        boolean mutual = symmetric && species.get(to).clustered();
        if (from != to
            && species.get(from).clustered()
            && pairs.enough(from, to)
            && (from < to || !mutual)) {
          effects.add(new DirectedEffect(from, to, mutual));
        }
      }
    }
    return effects;
  }

  /** This parameter's entry of a matrix. */
  double in(double[][] matrix) {
    return matrix[from][to];
  }

  /** The sum of the entries that it stands for. */
  double total(double[][] matrix) {
    return matrix[from][to] + (mutual ? matrix[to][from] : 0);
  }
}
