package org.coppice.summary;

import java.io.Serializable;
import java.math.BigDecimal;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.coppice.base.Numbers;
import org.coppice.space.Community;

/** The ascending distances at which a function is estimated, with a fast search among them. */
public final class Distances implements Serializable {
  /** How many distances are chosen when none are given. */
  public static final int STEPS = 30;

  private static final long serialVersionUID = 1L;
  private static final int CELLS = 4096;
  private static final double SPACINGS = 4;

  private final double[] r;

  /** The largest squared distance whose root is at most each r, and then infinity. */
  private final double[] limits;

  private final int[] first = new int[CELLS + 1];
  private final double perSquare;

  /** From distances in any order, none negative and at least one positive. */
  public Distances(double... distances) {
    r = Arrays.stream(distances).sorted().distinct().toArray();
    limits = new double[r.length + 1];
    for (int k = 0; k < r.length; k++) {
      limits[k] = r[k] * r[k];
      while (Math.sqrt(Math.nextUp(limits[k])) <= r[k]) {
        limits[k] = Math.nextUp(limits[k]);
      }
    }
    limits[r.length] = Double.POSITIVE_INFINITY;
    perSquare = CELLS / limits[r.length - 1];
    int k = 0;
    for (int cell = 0; cell <= CELLS; cell++) {
      while (k < r.length && limits[k] * perSquare < cell) {
        k++;
      }
      first[cell] = k;
    }
  }

  /**
   * Thirty round steps to about four times the mean spacing, and at most a quarter of the narrowest
   * plot: 0.5 to 15 m for the adults of BCI.
   */
  public static Distances scaledTo(Community community) {
    double step = Math.min(1.2 * SPACINGS * community.spacing(), narrowest(community) / 4) / STEPS;
    int power = (int) Math.floor(Math.log10(step));
    double leading = step / Math.pow(10, power);
    long digit = leading >= 5 ? 5 : leading >= 2 ? 2 : 1;
    return new Distances(
        IntStream.rangeClosed(1, STEPS)
            .mapToDouble(k -> BigDecimal.valueOf(k * digit, -power).doubleValue())
            .toArray());
  }

  /** The shorter side of the narrowest plot's bounding box. */
  public static double narrowest(Community community) {
    return community.plots().stream()
        .map(plot -> plot.window().bounds())
        .mapToDouble(box -> Math.min(box.width(), box.height()))
        .min()
        .orElseThrow();
  }

  public int size() {
    return r.length;
  }

  public double at(int k) {
    return r[k];
  }

  public double last() {
    return r[r.length - 1];
  }

  public double[] all() {
    return r.clone();
  }

  /** A little beyond the last distance, so that rounding in a search loses no pair. */
  public double reach() {
    return last() * (1 + 1e-12);
  }

  /**
   * The index of the first distance that is at least the root of {@code squared}, or {@link #size}
   * if none is.
   */
  public int bin(double squared) {
    int k = first[Math.min(CELLS, (int) (squared * perSquare))];
    while (squared > limits[k]) {
      k++;
    }
    return k;
  }

  /** How many of the distances are at most this one. */
  int upTo(double distance) {
    int found = Arrays.binarySearch(r, distance + 0.0);
    return found >= 0 ? found + 1 : -found - 1;
  }

  @Override
  public String toString() {
    return r.length == 1
        ? "r = " + Numbers.brief(r[0])
        : r.length + " distances from " + Numbers.brief(r[0]) + " to " + Numbers.brief(last());
  }
}
