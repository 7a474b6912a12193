package org.coppice.cox;

import org.coppice.shotnoise.ShotNoise;

/**
 * The ecological relation between two species in a Cox model, from the signs that the data support.
 *
 * @param sign of the effect of the first on the second
 * @param net of the sum of both effects, which is known far better than either
 */
public record Relation(int sign, int reverse, int net) {
  /** The six types of interaction of section 1. */
  public enum Type {
    MUTUALISM,
    COMMENSALISM,
    PREDATION,
    AMENSALISM,
    COMPETITION,
    NEUTRALISM
  }

  /** The signs that the bootstrap's intervals support. */
  public static Relation supported(CoxBootstrap bootstrap, int i, int j, double level) {
    return new Relation(
        bootstrap.effect(i, j, level).sign(),
        bootstrap.effect(j, i, level).sign(),
        bootstrap.net(i, j, level).sign());
  }

  /** The signs of the estimates that the lasso kept. */
  public static Relation selected(ShotNoise model, int i, int j) {
    double forward = model.xi()[i][j];
    double back = model.xi()[j][i];
    return new Relation(
        (int) Math.signum(forward), (int) Math.signum(back), (int) Math.signum(forward + back));
  }

  public Type type() {
    return switch (sign + reverse) {
      case 2 -> Type.MUTUALISM;
      case 1 -> Type.COMMENSALISM;
      case -1 -> Type.AMENSALISM;
      case -2 -> Type.COMPETITION;
      default -> sign == 0 ? Type.NEUTRALISM : Type.PREDATION;
    };
  }
}
