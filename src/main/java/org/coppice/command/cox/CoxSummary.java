package org.coppice.command.cox;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.coppice.base.Numbers;
import org.coppice.base.Progress;
import org.coppice.base.Spelling;
import org.coppice.cox.CoxEstimate;
import org.coppice.cox.CoxEstimate.Parameter;
import org.coppice.cox.CoxFit;
import org.coppice.cox.CoxFitter;
import org.coppice.cox.CoxFlag;
import org.coppice.cox.CoxOptions;
import org.coppice.cox.Relation;
import org.coppice.run.GroupRun;
import org.coppice.shotnoise.Clustering;
import org.coppice.shotnoise.ShotNoise;

/** The printed summary and warnings of the cox command. */
record CoxSummary(CoxTables results) {
  private static final int SHOWN = 10;
  private static final double WORST_BALANCE = 1.5;

  private String name(int species) {
    return results.community().species().get(species);
  }

  void say(GroupRun run) {
    ShotNoise model = results.fit().model();
    run.say(
        Numbers.count(results.community().trees())
            + " trees of "
            + model.size()
            + " species, in pairs up to "
            + Numbers.brief(results.options().bins().range())
            + " apart.");
    for (int i = 0; i < model.size() && model.size() <= SHOWN; i++) {
      Clustering own = model.species().get(i);
      run.say(
          "  "
              + name(i)
              + ": "
              + (own.clustered()
                  ? "kappa "
                      + Numbers.significant(own.kappa(), 3)
                      + ", omega "
                      + Numbers.significant(own.omega(), 3)
                      + ", "
                      + Spelling.of(own.kernel().family())
                  : results.fit().showsNoClustering(i) ? "no clusters" : "not estimated"));
    }
    if (results.options().penalised()) {
      run.say(
          "The lasso at lambda = "
              + Numbers.significant(results.fit().path().lambda(), 3)
              + " keeps "
              + Numbers.count(
                  Arrays.stream(model.xi())
                      .flatMapToDouble(Arrays::stream)
                      .filter(xi -> xi != 0)
                      .count())
              + " of "
              + Numbers.count(model.size() * (model.size() - 1L))
              + " directed effects.");
    }
    double[][] xi = model.xi();
    List<int[]> strongest =
        results
            .pairs(1)
            .filter(pair -> xi[pair[0]][pair[1]] != 0 || xi[pair[1]][pair[0]] != 0)
            .sorted(
                Comparator.comparingDouble(
                    pair ->
                        -Math.abs(
                            Math.log(
                                (1 + xi[pair[0]][pair[1]] / 2) * (1 + xi[pair[1]][pair[0]] / 2)))))
            .limit(SHOWN)
            .toList();
    if (!strongest.isEmpty()) {
      run.say("Strongest pairs (xi of the first on the second, and the reverse):");
      strongest.forEach(pair -> run.say(line(pair[0], pair[1])));
    }
    if (results.bootstrap().size() == 0) {
      run.say(
          "For intervals, relations that they support, and envelopes, add --set cox.bootstrap=199.");
    } else {
      long misfits =
          results
              .pairs(0)
              .filter(
                  pair ->
                      results.bootstrap().envelopes().p(pair[0], pair[1])
                          <= 1 - results.level() + 1e-12)
              .count();
      run.say(
          misfits
              + " of "
              + results.pairs(0).count()
              + " L functions depart from the model at p <= "
              + Numbers.brief(1 - results.level())
              + ", by "
              + Numbers.count(results.bootstrap().size())
              + " simulations.");
    }
  }

  private String line(int i, int j) {
    return "  "
        + name(i)
        + " and "
        + name(j)
        + ": "
        + effect(i, j)
        + ", "
        + effect(j, i)
        + results.relation(i, j).map(CoxSummary::words).orElse("");
  }

  private String effect(int i, int j) {
    return results.fit().estimated(i, j)
        ? String.format(Locale.ROOT, "%+.2f", results.fit().model().xi()[i][j])
        : "not estimated";
  }

  private static String words(Relation relation) {
    if (relation.type() == Relation.Type.NEUTRALISM && relation.net() != 0) {
      return "  " + (relation.net() > 0 ? "positive" : "negative") + ", direction unresolved";
    }
    return "  " + Spelling.of(relation.type());
  }

  void warn(Progress progress) {
    CoxFit fit = results.fit();
    List<CoxEstimate> all = fit.estimates();
    Function<CoxFlag, Stream<String>> species =
        flag ->
            all.stream()
                .filter(e -> e.flag() == flag && e.parameter() == Parameter.KAPPA)
                .map(e -> name(e.species()));
    Function<CoxFlag, Stream<CoxEstimate>> flagged =
        flag -> all.stream().filter(e -> e.flag() == flag);
    warn(
        progress,
        "No clustering in ",
        species.apply(CoxFlag.NO_CLUSTERING),
        ". Such a species has no kappa, omega or effect on others; the effects of others on it stand. Regular spacing needs the fit command.");
    warn(
        progress,
        "Fewer than " + CoxFitter.MIN_TREES + " trees, once weighted by 1/intensity, of ",
        species.apply(CoxFlag.TOO_FEW),
        ". Their clustering and interactions are not estimated.");
    warn(
        progress,
        "The covariates mark out a part of the plot without ",
        species.apply(CoxFlag.CONFINED),
        ". Their clustering and interactions are not estimated. Crop the window to where they grow, or merge the classes of the map.");
    warn(
        progress,
        "On a bound: ",
        flagged.apply(CoxFlag.AT_BOUND).map(this::label),
        ". These are limits, not estimates; cox.csv flags them. Covariates, a larger cox.range or fewer free effects may settle them.");
    warn(
        progress,
        "Left out as constant or collinear: ",
        flagged.apply(CoxFlag.COLLINEAR).map(results::other).distinct(),
        ". Drop such covariates.");
    warn(
        progress,
        "The fitted intensity is too uneven for the weights 1/intensity of ",
        IntStream.range(0, fit.model().size())
            .filter(i -> Math.abs(Math.log(fit.balance(i))) > Math.log(WORST_BALANCE))
            .mapToObj(this::name),
        ". Their pair correlations are unreliable. Use fewer covariates, or crop the window to where they grow.");
    warn(
        progress,
        "The parents of ",
        IntStream.range(0, fit.model().size()).filter(this::actsOnMany).mapToObj(this::name),
        " act on many species. They probably stand for habitat that the covariates miss: read those effects as shared habitat, or add covariates.");
    if (results.bootstrap().lost() > 0) {
      progress.warn(
          results.bootstrap().lost()
              + " bootstrap patterns were too extreme to draw or fit, and are left out. Check the estimates on a bound.");
    }
    if (!fit.converged()) {
      progress.warn(
          "The fit did not converge; its last values are given. Set "
              + (results.options().method() == CoxOptions.Method.JOINT
                  ? ""
                  : "cox.method = joint, ")
              + (results.options().penalised()
                  ? "a larger cox.lambda, or add covariates."
                  : "cox.symmetric = true or cox.penalty = lasso."));
    }
    if (results.bootstrap().unsettled() > 0) {
      progress.warn(
          results.bootstrap().unsettled()
              + " of "
              + results.bootstrap().size()
              + " bootstrap refits did not converge. The intervals include their last values.");
    }
  }

  private boolean actsOnMany(int species) {
    double[] effects = results.fit().model().xi()[species];
    return results.options().penalised()
        && Arrays.stream(effects).filter(xi -> xi != 0).count()
            > Math.max(SHOWN, effects.length / 4);
  }

  private String label(CoxEstimate estimate) {
    String other = results.other(estimate);
    return Spelling.of(estimate.parameter())
        + " of "
        + name(estimate.species())
        + (other.isEmpty() ? "" : " on " + other);
  }

  private static void warn(Progress progress, String before, Stream<String> items, String after) {
    List<String> all = items.toList();
    if (!all.isEmpty()) {
      progress.warn(before + Numbers.firstOf(all, SHOWN, ", ") + after);
    }
  }
}
