package org.coppice.simulation.gibbs;

import java.util.Arrays;
import java.util.Comparator;
import java.util.stream.IntStream;
import org.coppice.base.Numbers;
import org.coppice.base.RunFailed;

/** Stops a chain whose trees multiply without end. */
final class RunawayGuard {
  private static final int LEAST_LIMIT = 200_000;
  private static final int GREATEST_LIMIT = 5_000_000;
  private static final int TIMES_EXPECTED = 20;

  /**
   * The conditional intensity integrates to the count on average, so no stationary pattern has a
   * place where neighbours raise its log by this much.
   */
  private static final double PILE_UP = 200;

  private final PlotModel model;
  private final long limit;
  private final boolean unbounded;

  /**
   * A guard with this limit, or for {@link Sampling#AUTO} one that suits the census and the count
   * expected without interactions.
   */
  RunawayGuard(PlotModel model, int limit, double expected) {
    this.model = model;
    this.limit =
        limit != Sampling.AUTO
            ? limit
            : Math.max(
                Math.max(LEAST_LIMIT, TIMES_EXPECTED * model.plot().trees()),
                (long) Math.min(GREATEST_LIMIT, TIMES_EXPECTED * expected));
    unbounded =
        IntStream.range(0, model.weights().length)
            .anyMatch(
                t ->
                    !model.saturates(t)
                        && Arrays.stream(model.drawn())
                            .anyMatch(
                                a ->
                                    Arrays.stream(model.drawn())
                                        .anyMatch(b -> model.weights()[t][a][b] > 0)));
  }

  /** Checks the stand after a birth with these interactions. */
  void check(ChainState stand, double interactions) {
    if (unbounded && interactions > PILE_UP) {
      throw new RunFailed(
          "The model runs away: at "
              + Numbers.count(stand.size())
              + " trees, neighbours raise the log intensity of a new one past the limit of "
              + Numbers.brief(PILE_UP)
              + ". Attraction without saturation has no stationary pattern. Give the model a finite saturation, or use simulate.method = fixed_count.");
    }
    if (stand.size() > limit) {
      int commonest =
          Arrays.stream(model.drawn()).boxed().max(Comparator.comparing(stand::count)).orElse(0);
      throw new RunFailed(
          "The model runs away: the chain passed the limit of "
              + Numbers.count(limit)
              + " trees, with "
              + Numbers.count(stand.count(commonest))
              + " of "
              + model.name(commonest)
              + ". Lower that species' intercept or its attraction, or use simulate.method = fixed_count. If so many trees are meant, raise simulate.limit.");
    }
  }

  /** The error for a chain whose count was still doubling when its work ran out. */
  static RunFailed stillMultiplying(long steps, int trees) {
    return new RunFailed(
        "The model runs away: at the limit of "
            + Numbers.count(steps)
            + " steps, its "
            + Numbers.count(trees)
            + " trees were still multiplying. Lower the intercepts or the attraction, or use simulate.method = fixed_count. If so many trees are meant, give simulate.steps.");
  }
}
