package org.coppice.gibbs;

import java.io.Serializable;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.coppice.regression.Design;
import org.coppice.regression.GroupLasso;
import org.coppice.regression.Groups;
import org.coppice.regression.Penalty;
import org.coppice.regression.Schedule;

/**
 * The penalty on the interactions. Intercepts and covariates are never penalised.
 *
 * @param standardise whether each coefficient counts in units of its column's standard deviation
 */
public record PenaltySpec(PenaltySpec.Kind kind, boolean standardise, Schedule schedule)
    implements Serializable {
  /** The penalties. */
  public enum Kind {
    NONE,
    LASSO,
    /** All terms of a pair are in or out together. */
    GROUP_LASSO
  }

  public Groups groups(Layout layout, Design design) {
    int terms = layout.terms().size();
    int first = layout.interaction(0, 0, 0);
    int[][] members =
        kind == Kind.GROUP_LASSO
            ? IntStream.range(0, terms == 0 ? 0 : layout.pairs())
                .mapToObj(
                    pair ->
                        IntStream.range(0, terms)
                            .map(t -> first + t * layout.pairs() + pair)
                            .toArray())
                .toArray(int[][]::new)
            : IntStream.range(0, terms * layout.pairs())
                .mapToObj(j -> new int[] {first + j})
                .toArray(int[][]::new);
    double[] scales = design.standardDeviations();
    Arrays.setAll(scales, j -> standardise && scales[j] > 0 ? scales[j] : 1);
    return new Groups(members, scales);
  }

  public Penalty penalty() {
    return new GroupLasso();
  }
}
