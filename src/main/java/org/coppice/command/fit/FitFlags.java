package org.coppice.command.fit;

import java.util.Arrays;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.coppice.gibbs.CoefficientLayout;
import org.coppice.gibbs.GibbsFit;
import org.coppice.inference.Findings;
import org.coppice.inference.robust.RobustFit;
import org.coppice.space.Community;

/** Why each estimate of a fit is missing or not to be trusted. */
final class FitFlags {
  /** The one flag that is about the standard error alone. */
  private static final String CANCELLED = "se_cancels";

  private final CoefficientLayout layout;
  private final String[] flags;

  FitFlags(Findings findings) {
    GibbsFit fit = findings.fit();
    Community community = fit.community();
    layout = fit.layout();
    Set<String> few =
        IntStream.range(0, community.speciesCount())
            .filter(s -> community.trees(s) <= 2)
            .mapToObj(community.species()::get)
            .collect(Collectors.toSet());
    flags =
        layout.labels().stream()
            .map(
                label ->
                    few.contains(label.species()) || few.contains(label.other()) ? "too_few" : "")
            .toArray(String[]::new);
    Arrays.stream(findings.cancelled())
        .filter(j -> flags[j].isEmpty())
        .forEach(j -> flags[j] = CANCELLED);
    flagRunaways(fit.estimates());
    if (findings.refit() != null) {
      flagRunaways(findings.refit().estimates());
      Arrays.stream(findings.refit().diverged()).forEach(j -> flags[j] = "infinite");
    }
    Arrays.stream(fit.path().aliased()).forEach(j -> flags[j] = "collinear");
    Arrays.stream(fit.path().diverged()).forEach(j -> flags[j] = "infinite");
  }

  private void flagRunaways(double[] estimates) {
    IntStream.range(layout.strata(), layout.covariate(0, 0))
        .filter(j -> Math.abs(estimates[j]) > RobustFit.RUNAWAY && !flags[j].equals("too_few"))
        .forEach(j -> flags[j] = "runaway");
  }

  /** Empty for most coefficients. */
  String of(int coefficient) {
    return flags[coefficient];
  }

  /** Whether none of the pair's estimates is in doubt. */
  boolean isSound(GibbsFit.Pair pair) {
    return IntStream.range(0, layout.terms().size())
        .mapToObj(t -> flags[layout.interaction(t, pair.species(), pair.other())])
        .allMatch(flag -> flag.isEmpty() || flag.equals(CANCELLED));
  }
}
