package org.coppice.command.fit;

import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import org.coppice.base.Numbers;
import org.coppice.base.Spelling;
import org.coppice.calls.Call;
import org.coppice.calls.CallOptions;
import org.coppice.calls.Calls;
import org.coppice.calls.Evidence;
import org.coppice.gibbs.Model;
import org.coppice.run.GroupRun;
import org.coppice.schema.FitSchemas.Interactions;
import org.coppice.schema.NewRow;
import org.coppice.settings.Settings;
import org.coppice.space.tile.Forest;
import org.jspecify.annotations.Nullable;

/** The interaction calls of a fit: their settings, whether they are made, and their columns. */
public final class CallStage implements Serializable {
  private static final long serialVersionUID = 1L;

  /** The calls of one forest, or the reason that there are none. */
  record Outcome(@Nullable Calls calls, List<Call> pairs, String reason) {

    /** 1 or -1 for a pair that attracts or repels directly, and else 0. */
    int sign(int pair) {
      if (calls == null || pairs.get(pair).verdict() != Call.Verdict.DIRECT) {
        return 0;
      }
      return pairs.get(pair).attracts() ? 1 : -1;
    }

    /** Sets the cells of a pair's call. Pairs are numbered as by {@link Layout#pair}. */
    void fill(NewRow<Interactions> row, int pair) {
      if (calls == null || pairs.get(pair).verdict() == Call.Verdict.UNTESTED) {
        row.set(Interactions.CALL, Spelling.of(Call.Verdict.UNTESTED))
            .set(Interactions.REASON, calls == null ? reason : pairs.get(pair).reason());
        return;
      }
      Call call = pairs.get(pair);
      int a = call.species();
      int b = call.other();
      Evidence effect = call.effect();
      row.set(Interactions.P, calls.direct().p(a, b))
          .set(Interactions.Q, calls.direct().q(a, b))
          .set(Interactions.P_MARGINAL, calls.marginal().p(a, b))
          .set(Interactions.Q_MARGINAL, calls.marginal().q(a, b))
          .set(Interactions.CALL, Spelling.of(call.verdict()))
          .set(Interactions.DIRECTION, call.attracts() ? "attraction" : "repulsion")
          .set(Interactions.RATIO, effect.ratio())
          .set(Interactions.DISTANCE, effect.distance())
          .set(Interactions.OBSERVED, (long) effect.observed())
          .set(Interactions.EXPECTED, effect.expected())
          .set(Interactions.DETECTABLE, call.detectable());
    }
  }

  private final boolean automatic;
  private final boolean wanted;
  private final CallOptions options;

  public CallStage(Settings settings) {
    automatic = settings.is("inference.calls", "auto");
    wanted = automatic || settings.flag("inference.calls");
    double[] radii =
        settings.has("inference.radii") ? settings.numbers("inference.radii") : new double[0];
    if (Arrays.stream(radii).anyMatch(radius -> radius <= 0)) {
      throw settings.bad("inference.radii", "Give distances above 0, as in [10, 20].");
    }
    options = new CallOptions(radii, trend(settings), settings.share("inference.fdr"));
  }

  private static double trend(Settings settings) {
    String key = "inference.trend";
    if (!settings.has(key) || settings.is(key, "none") || settings.is(key, "false")) {
      return CallOptions.NO_TREND;
    }
    if (settings.is(key, "auto") || settings.is(key, "true")) {
      return CallOptions.AUTOMATIC;
    }
    if (!settings.isNumber(key)) {
      throw settings.bad(
          key, "Give none, auto, or the distance over which the habitat is about constant.");
    }
    return settings.positive(key);
  }

  public CallOptions options() {
    return options;
  }

  /** Makes the calls if they are wanted and affordable, and adds them to the printed summary. */
  Outcome run(Forest forest, Model model, GroupRun run) {
    if (!wanted) {
      return new Outcome(null, List.of(), "inference.calls is false");
    }
    if (automatic && !Calls.affordable(forest.community(), model, options)) {
      run.say(
          "No interaction calls: with "
              + Numbers.count(forest.community().trees())
              + " trees of "
              + Numbers.count(forest.community().speciesCount())
              + " species they would take long, with the whole census in each task's memory. To make them, set inference.calls = true.");
      return new Outcome(null, List.of(), "too large for inference.calls = auto");
    }
    return run.stage(
        "calls",
        () -> {
          Calls calls =
              Calls.of(forest.collect(), model, options, run.replicates(), run.progress());
          List<Call> pairs = Call.all(calls, options.fdr());
          calls.doubt(options.fdr()).ifPresent(run.progress()::warn);
          CallSummary.of(calls, pairs, options.fdr()).forEach(run::say);
          return new Outcome(calls, pairs, "");
        });
  }
}
