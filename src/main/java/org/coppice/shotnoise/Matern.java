package org.coppice.shotnoise;

import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.commons.math3.special.Gamma;

/**
 * The Matérn correlation M(u) = u^ν K_ν(u) / (2^(ν−1) Γ(ν)), where K is the modified Bessel
 * function of the second kind. It falls from 1 at u = 0. The relative error is below 1e-9.
 */
public final class Matern {
  private static final Map<Double, Matern> KNOWN = new ConcurrentHashMap<>();
  private static final double FIRST_LOG = -16;
  private static final double PER_UNIT = 64;

  /** Beyond this, M underflows. */
  private static final double FARTHEST = 900;

  private static final int NODES = (int) ((Math.log(FARTHEST) - FIRST_LOG) * PER_UNIT) + 2;

  private final double order;

  /** log M(u) + u, which is smooth in log u, and its change per node, for Hermite interpolation. */
  private final double[] value = new double[NODES];

  private final double[] change = new double[NODES];

  private Matern(double order) {
    this.order = order;
    for (int n = 0; n < NODES; n++) {
      double u = Math.exp(FIRST_LOG + n / PER_UNIT);
      value[n] = scaledLog(u);
      change[n] =
          u * (1 - scaledBessel(Math.abs(order - 1), u) / scaledBessel(order, u)) / PER_UNIT;
    }
  }

  /** The function of an order ν between 0 and 30. */
  public static Matern of(double order) {
    Matern known = KNOWN.get(order);
    return known != null ? known : KNOWN.computeIfAbsent(order, Matern::new);
  }

  public double at(double u) {
    if (u >= FARTHEST) {
      return 0;
    }
    double place = (Math.log(u) - FIRST_LOG) * PER_UNIT;
    if (place < 0) {
      return u == 0 || order >= 1 ? 1 : Math.exp(scaledLog(u) - u);
    }
    int n = (int) place;
    double t = place - n;
    double rise = value[n + 1] - value[n];
    double bend = (1 - t) * (change[n] - rise) + t * (rise - change[n + 1]);
    return Math.min(1, Math.exp(value[n] + t * (rise + (1 - t) * bend) - u));
  }

  private double scaledLog(double u) {
    return order * Math.log(u / 2) + Math.log(2 * scaledBessel(order, u)) - Gamma.logGamma(order);
  }

  /**
   * e^u K_ν(u) = ∫ exp(−u (cosh t − 1)) cosh(νt) dt over t > 0. The integrand is analytic and falls
   * doubly exponentially, so the trapezoid rule reaches rounding error in few steps.
   */
  static double scaledBessel(double order, double u) {
    double step = 0.6 / Math.sqrt(8 + u + order);
    double sum = 0.5;
    double term = 1;
    for (int k = 1; term > 1e-17 * sum; k++) {
      double half = Math.sinh(k * step / 2);
      term =
          Math.exp(order * k * step - 2 * u * half * half)
              * (1 + Math.exp(-2 * order * k * step))
              / 2;
      sum += term;
    }
    return sum * step;
  }
}
