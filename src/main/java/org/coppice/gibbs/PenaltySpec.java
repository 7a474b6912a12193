package org.coppice.gibbs;

import java.io.Serializable;
import java.util.Arrays;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.coppice.base.Checkpoints;
import org.coppice.base.Progress;
import org.coppice.regression.Design;
import org.coppice.regression.path.LambdaSchedule;
import org.coppice.regression.path.PathSolver;
import org.coppice.regression.path.PenaltyPath;
import org.coppice.regression.path.SpikeSlab;
import org.coppice.regression.penalty.AdaptiveLasso;
import org.coppice.regression.penalty.GroupLasso;
import org.coppice.regression.penalty.Mcp;
import org.coppice.regression.penalty.Penalty;
import org.coppice.regression.penalty.PenaltyGroups;
import org.coppice.regression.penalty.SparseGroupLasso;

/**
 * The penalty on the interactions. Intercepts and covariates are never penalised.
 *
 * @param standardise whether each coefficient counts in units of its column's standard deviation
 */
public record PenaltySpec(
    PenaltySpec.Kind kind, boolean standardise, LambdaSchedule schedule, PenaltySpec.Tuning tuning)
    implements Serializable {
  /** Near a ridge of a concave penalty the solver creeps, so it gets this many times the passes. */
  private static final long CONCAVE_PASSES = 10;

  /** The penalties. */
  public enum Kind {
    NONE,
    LASSO,
    /** All terms of a pair are in or out together. */
    GROUP_LASSO,
    /** Weighted by the lasso's estimate of least AIC. */
    ADAPTIVE_LASSO,
    SPARSE_GROUP_LASSO,
    MCP,
    /** One fit in place of a path, with a probability for each pair. */
    SPIKE_SLAB
  }

  /**
   * The constants of some kinds.
   *
   * @param mix see {@link SparseGroupLasso}
   * @param gamma see {@link Mcp}
   */
  public record Tuning(double mix, double gamma, SpikeSlab.Prior prior) implements Serializable {}

  /** For the kinds that have no constants. */
  public PenaltySpec(Kind kind, boolean standardise, LambdaSchedule schedule) {
    this(
        kind,
        standardise,
        schedule,
        new Tuning(
            Double.NaN, Double.NaN, new SpikeSlab.Prior(Double.NaN, Double.NaN, Double.NaN)));
  }

  /** The same penalty on another schedule. */
  public PenaltySpec on(LambdaSchedule other) {
    return new PenaltySpec(kind, standardise, other, tuning);
  }

  /** The path on these rows: one step if there is no penalty to vary. */
  public PenaltyPath path(
      CoefficientLayout layout, Design design, Checkpoints checkpoints, Progress progress) {
    PenaltyGroups groups = groups(layout, design);
    Function<Penalty, PenaltyPath> solve =
        penalty -> PathSolver.solve(design, groups, penalty, schedule, checkpoints, progress);
    return switch (kind) {
      case NONE -> PenaltyPath.unpenalised(design, groups, schedule.passes());
      case LASSO, GROUP_LASSO -> solve.apply(new GroupLasso());
      case ADAPTIVE_LASSO -> {
        PenaltyPath first =
            PathSolver.solve(
                design,
                groups,
                new GroupLasso(),
                schedule.at(new double[0]),
                checkpoints,
                progress);
        yield solve.apply(
            AdaptiveLasso.after(
                first.steps().get(PenaltyPath.least(first.criterion(2))).theta(), groups));
      }
      case SPARSE_GROUP_LASSO -> solve.apply(new SparseGroupLasso(tuning.mix()));
      case MCP ->
          PathSolver.solve(
              design,
              groups,
              Mcp.of(tuning.gamma(), design, groups),
              new LambdaSchedule(
                  schedule.steps(),
                  schedule.ratio(),
                  schedule.given(),
                  schedule.tolerance(),
                  (int) Math.min(Integer.MAX_VALUE, CONCAVE_PASSES * schedule.passes())),
              checkpoints,
              progress);
      case SPIKE_SLAB -> SpikeSlab.fit(design, groups, tuning.prior(), schedule.passes(), progress);
    };
  }

  public PenaltyGroups groups(CoefficientLayout layout, Design design) {
    int terms = layout.terms().size();
    int first = layout.interaction(0, 0, 0);
    int[][] members =
        kind == Kind.GROUP_LASSO || kind == Kind.SPARSE_GROUP_LASSO || kind == Kind.SPIKE_SLAB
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
    return new PenaltyGroups(members, scales);
  }
}
