package org.coppice.summary.envelope;

import java.io.Serializable;
import java.util.Arrays;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/**
 * The global rank envelope test with extreme rank length (Myllymäki, Mrkvička, Grabarnik, Seijo and
 * Hahn 2017). Curves are ordered by their most extreme pointwise rank, then by their next most
 * extreme, and so on. Tied values share their mean rank.
 */
public final class RankEnvelope {
  /** Which departures count as extreme. */
  public enum Side {
    BOTH,
    LESS,
    GREATER
  }

  /** A band that the observed curve leaves somewhere if the test rejects. */
  public record Band(double[] lower, double[] upper) implements Serializable {}

  private final double[][] values;
  private final int curves;

  /** Twice each curve's pointwise ranks, ascending, one curve after another. */
  private final int[] ranks;

  /** Twice each curve's position, from the most extreme. */
  private final int[] position;

  /**
   * Two-sided. {@code values[k][c]} is curve c at the kth distance, all finite; curve 0 is the
   * observed one.
   */
  public RankEnvelope(double[][] values) {
    this(values, Side.BOTH);
  }

  public RankEnvelope(double[][] values, Side side) {
    this.values = values;
    curves = values[0].length;
    ranks = sortedRanks(side);
    position = new int[curves];
    Integer[] order = new Integer[curves];
    Arrays.setAll(order, c -> c);
    Arrays.sort(order, this::compare);
    int end;
    for (int first = 0; first < curves; first = end) {
      end = first + 1;
      while (end < curves && compare(order[first], order[end]) == 0) {
        end++;
      }
      for (int k = first; k < end; k++) {
        position[order[k]] = first + 1 + end;
      }
    }
  }

  /**
   * Chains all entries by rank, then deals them to their curves from the lowest rank up, so that no
   * curve needs a sort.
   */
  private int[] sortedRanks(Side side) {
    int length = values.length;
    int[] head = new int[2 * curves + 1];
    Arrays.fill(head, -1);
    int[] next = new int[length * curves];
    int[] owner = new int[length * curves];
    RadixSort ordering = new RadixSort(curves);
    int entry = 0;
    for (double[] at : values) {
      int[] order = ordering.of(at);
      int end;
      for (int first = 0; first < curves; first = end) {
        end = first + 1;
        while (end < curves && at[order[end]] == at[order[first]]) {
          end++;
        }
        int up = first + 1 + end;
        int down = 2 * (curves + 1) - up;
        int rank = side == Side.BOTH ? Math.min(up, down) : side == Side.LESS ? up : down;
        for (int k = first; k < end; k++) {
          owner[entry] = order[k];
          next[entry] = head[rank];
          head[rank] = entry++;
        }
      }
    }
    int[] sorted = new int[length * curves];
    int[] filled = new int[curves];
    for (int rank = 0; rank < head.length; rank++) {
      for (int e = head[rank]; e >= 0; e = next[e]) {
        sorted[owner[e] * length + filled[owner[e]]++] = rank;
      }
    }
    return sorted;
  }

  private int compare(int a, int b) {
    int length = values.length;
    for (int k = 0; k < length; k++) {
      int difference = ranks[a * length + k] - ranks[b * length + k];
      if (difference != 0) {
        return difference;
      }
    }
    return 0;
  }

  /** A curve's most extreme pointwise rank. */
  public double extremeRank(int curve) {
    return ranks[curve * values.length] / 2.0;
  }

  /** A curve's place in the order, as a share of all curves: small is extreme. */
  public double length(int curve) {
    return position[curve] / (2.0 * curves);
  }

  /** The p-value by extreme rank length. It counts the observed curve, so it is never 0. */
  public double p() {
    return share(c -> position[c] <= position[0]);
  }

  /** The lower end of the plain rank test's interval of p-values. */
  public double liberalP() {
    return share(c -> extremeRank(c) < extremeRank(0));
  }

  /** The upper end of that interval. */
  public double conservativeP() {
    return share(c -> extremeRank(c) <= extremeRank(0));
  }

  private double share(IntPredicate test) {
    return IntStream.range(0, curves).filter(test).count() / (double) curves;
  }

  /** The least {@link #length} of the curves that the envelope holds. */
  public double critical(double alpha) {
    int[] sorted = position.clone();
    Arrays.sort(sorted);
    return sorted[curves - Math.max(1, (int) ((1 - alpha) * curves + 1e-9))] / (2.0 * curves);
  }

  /**
   * The range of the curves that are left when the most extreme share {@code alpha} is set aside.
   */
  public Band band(double alpha) {
    double critical = critical(alpha);
    int[] kept = IntStream.range(0, curves).filter(c -> length(c) >= critical).toArray();
    double[] lower = new double[values.length];
    double[] upper = new double[values.length];
    for (int k = 0; k < values.length; k++) {
      double least = values[k][kept[0]];
      double most = least;
      for (int c : kept) {
        double value = values[k][c];
        least = value < least ? value : least;
        most = value > most ? value : most;
      }
      lower[k] = least;
      upper[k] = most;
    }
    return new Band(lower, upper);
  }
}
