package org.coppice.census.judge;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.coppice.space.Box;

/**
 * The sampled points under one pair of coordinates, and the nearest-neighbour statistics by which
 * columns are judged. Points of different stands are never compared. A missing position is NaN.
 */
record Scatter(double[] x, double[] y, int[] stands) {
  /** The points whose neighbours are looked at. */
  private static final int PROBES = 256;

  /** Cells across a quadrat, within which two offsets count as one. */
  private static final int BINS = 100;

  /**
   * How far some groups of points lie on top of each other.
   *
   * @param mixing about 1 if the groups mingle as random labels do, and 0 if they lie side by side
   * @param inside the share of points in the bounding box of another group
   */
  record Overlap(double mixing, double inside) {}

  Scatter within(SampledColumn others) {
    return new Scatter(x, y, others.levels);
  }

  IntStream placed() {
    return IntStream.range(0, x.length).filter(i -> Double.isFinite(x[i] + y[i]));
  }

  long positions() {
    return placed().mapToObj(i -> List.of(x[i], y[i])).distinct().count();
  }

  Box bounds() {
    return placed().mapToObj(this::point).reduce(Box.EMPTY, Box::union);
  }

  private Box point(int i) {
    return new Box(x[i], x[i], y[i], y[i]);
  }

  private double squared(int i, int j) {
    return (x[i] - x[j]) * (x[i] - x[j]) + (y[i] - y[j]) * (y[i] - y[j]);
  }

  /** The points of its stand that stand elsewhere, which leaves out the stems of its own tree. */
  private int[] others(int i) {
    return IntStream.range(0, x.length)
        .filter(j -> stands[j] == stands[i] && squared(i, j) > 0)
        .toArray();
  }

  private int nearest(int i, int[] among, IntPredicate wanted) {
    int best = -1;
    for (int j : among) {
      if (wanted.test(j) && (best < 0 || squared(i, j) < squared(i, best))) {
        best = j;
      }
    }
    return best;
  }

  private long closer(int i, int j, int[] among) {
    double limit = squared(i, j);
    return Arrays.stream(among).filter(k -> squared(i, k) < limit).count();
  }

  /**
   * If a share q of the other points are in other groups, and labels are random, the number c of
   * them that are closer than the nearest of a point's own group is geometric, and 1 - q^c has the
   * mean q / (1 + q). Mixing is the ratio of its sum to that of these means.
   *
   * @param groups each within one stand
   */
  Overlap overlap(int[] groups) {
    Map<Integer, Box> boxes = new HashMap<>();
    placed().forEach(i -> boxes.merge(groups[i], point(i), Box::union));
    Box[] boxOfRow = Arrays.stream(groups).mapToObj(boxes::get).toArray(Box[]::new);
    double observed = 0;
    double expected = 0;
    int inside = 0;
    int probes = 0;
    for (int i : placed().limit(4 * PROBES).toArray()) {
      int[] others = others(i);
      IntPredicate own = j -> groups[j] == groups[i];
      int nearest = nearest(i, others, own);
      double q = Arrays.stream(others).filter(own.negate()).count() / (double) others.length;
      if (nearest >= 0 && q > 0) {
        observed += 1 - Math.pow(q, (double) closer(i, nearest, others));
        expected += q / (1 + q);
        if (Arrays.stream(others).anyMatch(j -> !own.test(j) && boxOfRow[j].contains(x[i], y[i]))) {
          inside++;
        }
        if (++probes == PROBES) {
          break;
        }
      }
    }
    return probes == 0
        ? new Overlap(0, 0)
        : new Overlap(observed / expected, inside / (double) probes);
  }

  /**
   * How far the other coordinates part points that are nearest neighbours in these: the share of
   * points that come between them. It is 0 for the same map, and about 1/2 for an unrelated one.
   */
  double partedBy(Scatter other) {
    return placed()
        .filter(i -> Double.isFinite(other.x[i] + other.y[i]))
        .limit(PROBES)
        .mapToDouble(
            i -> {
              int[] among = other.others(i);
              int nearest = nearest(i, among, j -> squared(i, j) > 0);
              return nearest < 0 ? 0 : other.closer(i, nearest, among) / (double) among.length;
            })
        .average()
        .orElse(0);
  }

  /**
   * Whether the other coordinates are these plus a few corners, in the same unit. This shows even
   * where the sample is too thin to have two points in a quadrat.
   */
  boolean isShiftedInto(Scatter other) {
    Box own = bounds();
    return other.bounds().area() > 1.5 * own.area()
        && isShifted(x, other.x, own.width() / BINS)
        && isShifted(y, other.y, own.height() / BINS);
  }

  /** Images count y downwards and slides may not, so either direction will do. */
  private boolean isShifted(double[] local, double[] whole, double bin) {
    long[] bins =
        IntStream.of(0, 1, -1)
            .mapToLong(
                sign ->
                    placed()
                        .mapToLong(i -> Math.round((whole[i] - sign * local[i]) / bin))
                        .distinct()
                        .count())
            .toArray();
    return 2 * Math.min(bins[1], bins[2]) <= bins[0];
  }
}
