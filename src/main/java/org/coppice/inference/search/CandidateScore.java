package org.coppice.inference.search;

import java.io.Serializable;
import java.util.List;
import org.coppice.regression.path.PenaltyPath;

/**
 * The maximised pseudolikelihood of a candidate model, by which a search compares it with others
 * (Flint et al. 2022, section 3.3).
 *
 * @param logPseudolikelihood NaN if the fit failed
 * @param failure why it did, or why the search for it stopped early; or empty
 */
public record CandidateScore(double logPseudolikelihood, int coefficients, String failure)
    implements Serializable {
  /** What is minimised. Among models of one size it ranks as the pseudolikelihood does. */
  public double aic() {
    return 2 * (coefficients - logPseudolikelihood);
  }

  /** The index of the first best score, or -1 if every fit failed. */
  public static int best(List<CandidateScore> scores) {
    return PenaltyPath.least(scores.stream().mapToDouble(CandidateScore::aic).toArray());
  }
}
