package org.coppice.command.cox;

import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.coppice.base.Interval;
import org.coppice.base.Spelling;
import org.coppice.cox.CoxBootstrap;
import org.coppice.cox.CoxCurves;
import org.coppice.cox.CoxEnvelopes;
import org.coppice.cox.CoxEstimate;
import org.coppice.cox.CoxFit;
import org.coppice.cox.CoxFlag;
import org.coppice.cox.CoxOptions;
import org.coppice.cox.EffectLassoPath;
import org.coppice.cox.Relation;
import org.coppice.cox.SingleFit;
import org.coppice.schema.CoxSchemas.CoxEstimates;
import org.coppice.schema.CoxSchemas.CoxSteps;
import org.coppice.schema.CoxSchemas.KernelFits;
import org.coppice.schema.CoxSchemas.PairDeviations;
import org.coppice.schema.CoxSchemas.Relations;
import org.coppice.schema.NewRow;
import org.coppice.schema.PairSchemas.Envelopes;
import org.coppice.schema.TableBuilder;
import org.coppice.shotnoise.Clustering;
import org.coppice.space.Community;
import org.coppice.table.Table;
import org.jspecify.annotations.Nullable;

/** The result tables of the cox command. */
record CoxTables(
    Community community, CoxOptions options, CoxFit fit, CoxBootstrap bootstrap, double level) {
  private String name(int species) {
    return community.species().get(species);
  }

  /** What an estimate's {@code other} column holds. */
  String other(CoxEstimate estimate) {
    return switch (estimate.parameter()) {
      case KAPPA, OMEGA -> "";
      case XI -> name(estimate.other());
      case INTERCEPT -> community.plots().get(estimate.other()).name();
      case COVARIATE -> community.covariates().get(estimate.other());
    };
  }

  Table estimates() {
    TableBuilder<CoxEstimates> table = CoxEstimates.TABLE.builder();
    List<CoxEstimate> estimates = fit.estimates();
    for (int k = 0; k < estimates.size(); k++) {
      CoxEstimate estimate = estimates.get(k);
      boolean known = estimate.flag().estimated();
      Interval interval = known ? bootstrap.interval(k, level) : Interval.NONE;
      table
          .add()
          .set(CoxEstimates.PARAMETER, Spelling.of(estimate.parameter()))
          .set(CoxEstimates.SPECIES, name(estimate.species()))
          .set(CoxEstimates.OTHER, other(estimate))
          .set(CoxEstimates.ESTIMATE, known ? estimate.value() : Double.NaN)
          .set(CoxEstimates.LOWER, interval.lower())
          .set(CoxEstimates.UPPER, interval.upper())
          .set(CoxEstimates.SE, interval.se())
          .set(
              CoxEstimates.FLAG,
              estimate.flag() == CoxFlag.NONE ? "" : Spelling.of(estimate.flag()));
    }
    return table.build();
  }

  /**
   * Empty where the pair was not estimated, or neither a bootstrap nor the lasso says which signs
   * to trust.
   */
  Optional<Relation> relation(int i, int j) {
    if (!fit.estimated(i, j) && !fit.estimated(j, i)) {
      return Optional.empty();
    }
    if (bootstrap.size() > 0) {
      return Optional.of(Relation.supported(bootstrap, i, j, level));
    }
    return options.penalised()
        ? Optional.of(Relation.selected(fit.model(), i, j))
        : Optional.empty();
  }

  Table relations() {
    TableBuilder<Relations> table = Relations.TABLE.builder();
    pairs(1)
        .forEach(
            pair -> {
              NewRow<Relations> row =
                  table
                      .add()
                      .set(Relations.SPECIES, name(pair[0]))
                      .set(Relations.OTHER, name(pair[1]));
              relation(pair[0], pair[1])
                  .ifPresent(
                      found -> {
                        row.set(Relations.RELATION, Spelling.of(found.type()))
                            .set(Relations.NET_SIGN, found.net())
                            .set(Relations.BASIS, bootstrap.size() > 0 ? "intervals" : "selection");
                        if (fit.estimated(pair[0], pair[1])) {
                          row.set(Relations.SIGN, found.sign());
                        }
                        if (fit.estimated(pair[1], pair[0])) {
                          row.set(Relations.REVERSE_SIGN, found.reverse());
                        }
                      });
            });
    return table.build();
  }

  /** Each pair of species once; with an offset of 0, each species with itself too. */
  Stream<int[]> pairs(int offset) {
    int size = community.speciesCount();
    return IntStream.range(0, size)
        .boxed()
        .flatMap(i -> IntStream.range(i + offset, size).mapToObj(j -> new int[] {i, j}));
  }

  Table envelopes(CoxEnvelopes envelopes) {
    return envelopes(Envelopes.TABLE.builder(), envelopes);
  }

  Table independenceEnvelopes(CoxEnvelopes envelopes) {
    return envelopes(Envelopes.INDEPENDENCE.builder(), envelopes);
  }

  private Table envelopes(TableBuilder<Envelopes> table, CoxEnvelopes envelopes) {
    return table.streamed(
        () ->
            Stream.of(CoxCurves.Kind.values())
                .flatMap(
                    kind ->
                        pairs(0).flatMap(pair -> rows(table, envelopes, kind, pair[0], pair[1]))));
  }

  private Stream<NewRow<Envelopes>> rows(
      TableBuilder<Envelopes> table, CoxEnvelopes envelopes, CoxCurves.Kind kind, int i, int j) {
    CoxEnvelopes.Curve curve = envelopes.curve(kind, i, j, level);
    return IntStream.range(0, CoxCurves.DISTANCES)
        .mapToObj(
            k ->
                table
                    .row()
                    .set(Envelopes.FUNCTION, kind == CoxCurves.Kind.L ? "L" : "pcf")
                    .set(Envelopes.SPECIES, name(i))
                    .set(Envelopes.OTHER, name(j))
                    .set(Envelopes.R, CoxCurves.distance(options.bins(), k))
                    .set(Envelopes.OBSERVED, curve.observed()[k])
                    .set(Envelopes.EXPECTED, curve.expected()[k])
                    .set(Envelopes.LOWER, curve.envelope().get(k).lower())
                    .set(Envelopes.UPPER, curve.envelope().get(k).upper()));
  }

  Table deviations(@Nullable CoxEnvelopes independent) {
    TableBuilder<PairDeviations> table = PairDeviations.TABLE.builder();
    pairs(0)
        .forEach(
            pair ->
                table
                    .add()
                    .set(PairDeviations.SPECIES, name(pair[0]))
                    .set(PairDeviations.OTHER, name(pair[1]))
                    .set(PairDeviations.P_FITTED, bootstrap.envelopes().p(pair[0], pair[1]))
                    .set(
                        PairDeviations.P_INDEPENDENT,
                        independent == null ? Double.NaN : independent.p(pair[0], pair[1])));
    return table.build();
  }

  Table kernels() {
    TableBuilder<KernelFits> table = KernelFits.TABLE.builder();
    for (int i = 0; i < community.speciesCount(); i++) {
      for (SingleFit single : fit.singles(i)) {
        Clustering alone = single.clustering();
        table
            .add()
            .set(KernelFits.SPECIES, name(i))
            .set(KernelFits.KERNEL, Spelling.of(alone.kernel().family()))
            .set(KernelFits.SHAPE, alone.kernel().shape())
            .set(KernelFits.KAPPA, alone.kappa())
            .set(KernelFits.OMEGA, alone.clustered() ? alone.omega() : Double.NaN)
            .set(KernelFits.COMPOSITE_LIKELIHOOD, single.likelihood())
            .set(KernelFits.CHOSEN, alone.kernel().equals(fit.model().species().get(i).kernel()));
      }
    }
    return table.build();
  }

  Table path() {
    TableBuilder<CoxSteps> table = CoxSteps.TABLE.builder();
    List<EffectLassoPath.Step> steps = fit.path().steps();
    for (int k = 0; k < steps.size(); k++) {
      EffectLassoPath.Step step = steps.get(k);
      table
          .add()
          .set(CoxSteps.STEP, k + 1)
          .set(CoxSteps.LAMBDA, step.lambda())
          .set(CoxSteps.NONZERO, step.nonzero())
          .set(CoxSteps.COMPOSITE_LIKELIHOOD, step.likelihood())
          .set(CoxSteps.BIC, step.bic())
          .set(CoxSteps.CHOSEN, k == fit.path().chosen());
    }
    return table.build();
  }
}
