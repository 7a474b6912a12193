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
import org.coppice.shotnoise.Clustering;
import org.coppice.space.Community;
import org.coppice.table.Column;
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
    Table table =
        new Table(
            Column.text("parameter"),
            Column.text("species"),
            Column.text("other"),
            Column.number("estimate"),
            Column.number("lower"),
            Column.number("upper"),
            Column.number("se"),
            Column.text("flag"));
    List<CoxEstimate> estimates = fit.estimates();
    for (int k = 0; k < estimates.size(); k++) {
      CoxEstimate estimate = estimates.get(k);
      boolean known = estimate.flag().estimated();
      Interval interval = known ? bootstrap.interval(k, level) : Interval.NONE;
      table.add(
          Spelling.of(estimate.parameter()),
          name(estimate.species()),
          other(estimate),
          known ? estimate.value() : Double.NaN,
          interval.lower(),
          interval.upper(),
          interval.se(),
          estimate.flag() == CoxFlag.NONE ? "" : Spelling.of(estimate.flag()));
    }
    return table;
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
    Table table =
        new Table(
            Column.text("species"),
            Column.text("other"),
            Column.text("relation"),
            Column.whole("sign"),
            Column.whole("reverse_sign"),
            Column.whole("net_sign"),
            Column.text("basis"));
    pairs(1)
        .forEach(
            pair ->
                relation(pair[0], pair[1])
                    .ifPresentOrElse(
                        found ->
                            table.add(
                                name(pair[0]),
                                name(pair[1]),
                                Spelling.of(found.type()),
                                fit.estimated(pair[0], pair[1]) ? found.sign() : null,
                                fit.estimated(pair[1], pair[0]) ? found.reverse() : null,
                                found.net(),
                                bootstrap.size() > 0 ? "intervals" : "selection"),
                        () ->
                            table.add(name(pair[0]), name(pair[1]), null, null, null, null, null)));
    return table;
  }

  /** Each pair of species once; with an offset of 0, each species with itself too. */
  Stream<int[]> pairs(int offset) {
    int size = community.speciesCount();
    return IntStream.range(0, size)
        .boxed()
        .flatMap(i -> IntStream.range(i + offset, size).mapToObj(j -> new int[] {i, j}));
  }

  Table envelopes(CoxEnvelopes envelopes) {
    return Table.streamed(
        List.of(
            Column.text("function"),
            Column.text("species"),
            Column.text("other"),
            Column.number("r"),
            Column.number("observed"),
            Column.number("expected"),
            Column.number("lower"),
            Column.number("upper")),
        () ->
            Stream.of(CoxCurves.Kind.values())
                .flatMap(
                    kind -> pairs(0).flatMap(pair -> rows(envelopes, kind, pair[0], pair[1]))));
  }

  private Stream<@Nullable Object[]> rows(
      CoxEnvelopes envelopes, CoxCurves.Kind kind, int i, int j) {
    CoxEnvelopes.Curve curve = envelopes.curve(kind, i, j, level);
    return IntStream.range(0, CoxCurves.DISTANCES)
        .<@Nullable Object[]>mapToObj(
            k ->
                new @Nullable Object[] {
                  kind == CoxCurves.Kind.L ? "L" : "pcf",
                  name(i),
                  name(j),
                  CoxCurves.distance(options.bins(), k),
                  curve.observed()[k],
                  curve.expected()[k],
                  curve.envelope().get(k).lower(),
                  curve.envelope().get(k).upper()
                });
  }

  Table deviations(@Nullable CoxEnvelopes independent) {
    Table table =
        new Table(
            Column.text("species"),
            Column.text("other"),
            Column.number("p_fitted"),
            Column.number("p_independent"));
    pairs(0)
        .forEach(
            pair ->
                table.add(
                    name(pair[0]),
                    name(pair[1]),
                    bootstrap.envelopes().p(pair[0], pair[1]),
                    independent == null ? Double.NaN : independent.p(pair[0], pair[1])));
    return table;
  }

  Table kernels() {
    Table table =
        new Table(
            Column.text("species"),
            Column.text("kernel"),
            Column.number("shape"),
            Column.number("kappa"),
            Column.number("omega"),
            Column.number("composite_likelihood"),
            Column.flag("chosen"));
    for (int i = 0; i < community.speciesCount(); i++) {
      for (SingleFit single : fit.singles(i)) {
        Clustering alone = single.clustering();
        table.add(
            name(i),
            Spelling.of(alone.kernel().family()),
            alone.kernel().shape(),
            alone.kappa(),
            alone.clustered() ? alone.omega() : Double.NaN,
            single.likelihood(),
            alone.kernel().equals(fit.model().species().get(i).kernel()));
      }
    }
    return table;
  }

  Table path() {
    Table table =
        new Table(
            Column.whole("step"),
            Column.number("lambda"),
            Column.whole("nonzero"),
            Column.number("composite_likelihood"),
            Column.number("bic"),
            Column.flag("chosen"));
    List<EffectLassoPath.Step> steps = fit.path().steps();
    for (int k = 0; k < steps.size(); k++) {
      EffectLassoPath.Step step = steps.get(k);
      table.add(
          k + 1,
          step.lambda(),
          step.nonzero(),
          step.likelihood(),
          step.bic(),
          k == fit.path().chosen());
    }
    return table;
  }
}
