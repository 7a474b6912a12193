package org.coppice.command.fit;

import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.coppice.base.Spelling;
import org.coppice.gibbs.CoefficientLayout;
import org.coppice.gibbs.GibbsFit;
import org.coppice.inference.Findings;
import org.coppice.inference.robust.RobustEstimates;
import org.coppice.inference.selection.CrossValidation;
import org.coppice.regression.path.PenaltyPath;
import org.coppice.schema.Field;
import org.coppice.schema.FitSchemas.Coefficients;
import org.coppice.schema.FitSchemas.Folds;
import org.coppice.schema.FitSchemas.Interactions;
import org.coppice.schema.FitSchemas.MatrixEntries;
import org.coppice.schema.FitSchemas.PathSteps;
import org.coppice.schema.NewRow;
import org.coppice.schema.TableBuilder;
import org.coppice.space.Box;
import org.coppice.space.Community;
import org.coppice.table.Table;

/** The tables of a fit. */
final class FitTables {
  private FitTables() {}

  static Table coefficients(Findings findings) {
    GibbsFit fit = findings.fit();
    Map<Field.Real<Coefficients>, double[]> values = new LinkedHashMap<>();
    values.put(Coefficients.ESTIMATE, fit.estimates());
    values.put(Coefficients.SE, findings.intervals().errors());
    values.put(Coefficients.LOWER, findings.intervals().lower());
    values.put(Coefficients.UPPER, findings.intervals().upper());
    if (findings.refit() != null && findings.refit().again()) {
      values.put(Coefficients.REFIT, findings.refit().estimates());
    }
    if (findings.bootstrap() != null) {
      values.put(Coefficients.BOOT_SE, findings.bootstrap().errors());
      values.put(Coefficients.BOOT_LOWER, findings.bootstrap().lower());
      values.put(Coefficients.BOOT_UPPER, findings.bootstrap().upper());
    }
    if (findings.noise() != null) {
      values.put(Coefficients.DUMMY_SD, findings.noise());
    }
    if (fit.path().inclusion().length > 0) {
      values.put(Coefficients.INCLUSION, fit.path().inclusion());
    }
    RobustEstimates robust = findings.robust();
    if (robust != null) {
      values.put(Coefficients.ROBUST, robust.estimates());
      values.put(Coefficients.ROBUST_SE, robust.intervals().errors());
      values.put(Coefficients.ROBUST_LOWER, robust.intervals().lower());
      values.put(Coefficients.ROBUST_UPPER, robust.intervals().upper());
    }
    TableBuilder<Coefficients> table =
        Coefficients.TABLE.builder().keepIf(robust != null, Coefficients.ROBUST_FLAG);
    for (Field<Coefficients> column : Coefficients.OPTIONAL) {
      table = table.keepIf(values.containsKey(column), column);
    }
    List<CoefficientLayout.Label> labels = fit.layout().labels();
    FitFlags flags = new FitFlags(findings);
    for (int j : sorted(fit.layout())) {
      CoefficientLayout.Label label = labels.get(j);
      NewRow<Coefficients> row =
          table
              .add()
              .set(Coefficients.TERM, label.term())
              .set(Coefficients.SPECIES, label.species())
              .set(Coefficients.OTHER, label.other())
              .set(Coefficients.FLAG, flags.of(j));
      values.forEach((column, all) -> row.set(column, all[j]));
      if (robust != null && robust.statuses()[j] != RobustEstimates.Status.ESTIMATED) {
        row.set(Coefficients.ROBUST_FLAG, Spelling.of(robust.statuses()[j]));
      }
    }
    return table.build();
  }

  /** Every entry of each matrix, with the coefficients of its row and its column. */
  static Table matrices(Findings.Matrices matrices, CoefficientLayout layout) {
    List<CoefficientLayout.Label> labels = layout.labels();
    int[] order =
        Arrays.stream(sorted(layout))
            .map(j -> Arrays.binarySearch(matrices.coefficients(), j))
            .filter(k -> k >= 0)
            .toArray();
    TableBuilder<MatrixEntries> table = MatrixEntries.TABLE.builder();
    long square = (long) order.length * order.length;
    List<Map.Entry<String, double[][]>> named = List.copyOf(matrices.triangles().entrySet());
    return table.streamed(
        () ->
            LongStream.range(0, named.size() * square)
                .mapToObj(
                    cell -> {
                      Map.Entry<String, double[][]> matrix = named.get((int) (cell / square));
                      int i = order[(int) (cell % square / order.length)];
                      int j = order[(int) (cell % order.length)];
                      CoefficientLayout.Label one = labels.get(matrices.coefficients()[i]);
                      CoefficientLayout.Label two = labels.get(matrices.coefficients()[j]);
                      return table
                          .row()
                          .set(MatrixEntries.MATRIX, matrix.getKey())
                          .set(MatrixEntries.TERM, one.term())
                          .set(MatrixEntries.SPECIES, one.species())
                          .set(MatrixEntries.OTHER, one.other())
                          .set(MatrixEntries.TERM2, two.term())
                          .set(MatrixEntries.SPECIES2, two.species())
                          .set(MatrixEntries.OTHER2, two.other())
                          .set(
                              MatrixEntries.VALUE,
                              matrix.getValue()[Math.max(i, j)][Math.min(i, j)]);
                    }));
  }

  static Table folds(List<CrossValidation.Scored> folds, Community community) {
    TableBuilder<Folds> table = Folds.TABLE.builder();
    double total = folds.stream().mapToDouble(CrossValidation.Scored::weight).sum();
    for (int k = 0; k < folds.size(); k++) {
      CrossValidation.Scored scored = folds.get(k);
      Box block = scored.fold().block();
      table
          .add()
          .set(Folds.FOLD, k + 1)
          .set(Folds.PLOT, community.plots().get(scored.fold().plot()).name())
          .set(Folds.XMIN, block.xmin())
          .set(Folds.XMAX, block.xmax())
          .set(Folds.YMIN, block.ymin())
          .set(Folds.YMAX, block.ymax())
          .set(Folds.LOST, scored.fold().lost(community))
          .set(Folds.SCORED_TREES, scored.trees())
          .set(Folds.WEIGHT, scored.weight() > 0 ? scored.weight() / total : Double.NaN)
          .set(Folds.REASON, scored.failure());
    }
    return table.build();
  }

  /** The coefficients in the order of their term, and then of their species and other. */
  private static int[] sorted(CoefficientLayout layout) {
    List<CoefficientLayout.Label> labels = layout.labels();
    Comparator<CoefficientLayout.Label> order =
        Comparator.comparing(CoefficientLayout.Label::term)
            .thenComparing(CoefficientLayout.Label::species)
            .thenComparing(CoefficientLayout.Label::other);
    return IntStream.range(0, labels.size())
        .boxed()
        .sorted(Comparator.comparing(labels::get, order))
        .mapToInt(j -> j)
        .toArray();
  }

  static Table interactions(GibbsFit fit, CallStage.Outcome calls) {
    TableBuilder<Interactions> table = Interactions.TABLE.builder();
    CoefficientLayout layout = fit.layout();
    for (GibbsFit.Pair pair : fit.pairs()) {
      int number = layout.pair(pair.species(), pair.other());
      NewRow<Interactions> row =
          table
              .add()
              .set(Interactions.SPECIES, layout.species().get(pair.species()))
              .set(Interactions.OTHER, layout.species().get(pair.other()))
              .set(Interactions.SELECTED, pair.selected())
              .set(Interactions.SIGN, sign(fit, pair, calls.sign(number)))
              .set(Interactions.STRENGTH, fit.isFinite(pair) ? pair.strength() : Double.NaN);
      calls.fill(row, number);
    }
    return table.build();
  }

  /**
   * That of the call if there is one, so that it never contradicts the p and q beside it. A sum of
   * coefficients of opposite signs can.
   */
  private static int sign(GibbsFit fit, GibbsFit.Pair pair, int called) {
    if (pair.species() == pair.other() && fit.community().trees(pair.species()) < 2) {
      return 0;
    }
    return called != 0 ? called : (int) Math.signum(pair.strength());
  }

  static Table path(GibbsFit fit) {
    Map<Field.Real<PathSteps>, double[]> criteria = new LinkedHashMap<>();
    fit.criteria().forEach((rule, values) -> criteria.put(PathSteps.criterion(rule), values));
    TableBuilder<PathSteps> table = PathSteps.TABLE.builder();
    for (Field<PathSteps> column : PathSteps.CRITERIA) {
      table = table.keepIf(criteria.containsKey(column), column);
    }
    for (int k = 0; k < fit.path().steps().size(); k++) {
      PenaltyPath.Step step = fit.path().steps().get(k);
      NewRow<PathSteps> row =
          table
              .add()
              .set(PathSteps.STEP, k + 1)
              .set(PathSteps.LAMBDA, step.lambda())
              .set(PathSteps.NONZERO, step.nonzero())
              .set(PathSteps.LOG_PSEUDOLIKELIHOOD, step.logPseudolikelihood())
              .set(PathSteps.KKT, step.kkt())
              .set(PathSteps.CHOSEN, k == fit.chosen());
      for (var criterion : criteria.entrySet()) {
        row.set(criterion.getKey(), criterion.getValue()[k]);
      }
    }
    return table.build();
  }
}
