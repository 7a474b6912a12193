package org.coppice.report.page;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import org.coppice.linalg.VectorKernels;

/**
 * An order in which species with like interactions stand together: average-linkage clustering of
 * the rows' cosines.
 */
public final class SpeciesOrder {
  private SpeciesOrder() {}

  /** Each layer is a square array for so many species. NaN counts as 0. */
  public static int[] order(int species, List<double[]> layers) {
    double[][] cosines = cosines(species, layers);
    double[][] linkage = Arrays.stream(cosines).map(double[]::clone).toArray(double[][]::new);
    List<List<Integer>> clusters = new ArrayList<>();
    IntStream.range(0, species).forEach(i -> clusters.add(new ArrayList<>(List.of(i))));
    List<Integer> alive = new ArrayList<>(IntStream.range(0, species).boxed().toList());
    while (alive.size() > 1) {
      int[] open = alive.stream().mapToInt(i -> i).toArray();
      int a = open[0];
      int b = open[1];
      for (int i = 0; i < open.length; i++) {
        for (int j = i + 1; j < open.length; j++) {
          if (linkage[open[i]][open[j]] > linkage[a][b]) {
            a = open[i];
            b = open[j];
          }
        }
      }
      double share =
          (double) clusters.get(a).size() / (clusters.get(a).size() + clusters.get(b).size());
      for (int other : open) {
        linkage[a][other] = share * linkage[a][other] + (1 - share) * linkage[b][other];
        linkage[other][a] = linkage[a][other];
      }
      join(clusters.get(a), clusters.get(b), cosines);
      alive.remove(Integer.valueOf(b));
    }
    return clusters.get(0).stream().mapToInt(i -> i).toArray();
  }

  /**
   * Appends the second run to the first, each turned so that the ends that meet are the most alike.
   */
  private static void join(List<Integer> first, List<Integer> second, double[][] cosines) {
    double[] head = cosines[first.get(0)];
    double[] tail = cosines[first.get(first.size() - 1)];
    int start = second.get(0);
    int end = second.get(second.size() - 1);
    if (Math.max(head[start], head[end]) > Math.max(tail[start], tail[end])) {
      Collections.reverse(first);
      tail = head;
    }
    if (tail[end] > tail[start]) {
      Collections.reverse(second);
    }
    first.addAll(second);
  }

  private static double[][] cosines(int species, List<double[]> layers) {
    double[][] rows = new double[species][species * layers.size()];
    for (int a = 0; a < species; a++) {
      double[] row = rows[a];
      for (int layer = 0; layer < layers.size(); layer++) {
        System.arraycopy(layers.get(layer), a * species, row, layer * species, species);
      }
      // The root keeps a rare species' one large value from deciding its place.
      Arrays.setAll(
          row, i -> Double.isNaN(row[i]) ? 0 : Math.copySign(Math.sqrt(Math.abs(row[i])), row[i]));
      double length = Math.sqrt(VectorKernels.dot(row, row));
      Arrays.setAll(row, i -> length == 0 ? 0 : row[i] / length);
    }
    double[][] cosines = new double[species][species];
    boolean[] blank = new boolean[species];
    for (int a = 0; a < species; a++) {
      blank[a] = VectorKernels.dot(rows[a], rows[a]) == 0;
      for (int b = 0; b <= a; b++) {
        // Species without any interaction are alike, and unlike all others.
        cosines[a][b] =
            blank[a] || blank[b]
                ? (blank[a] == blank[b] ? 1 : -1)
                : VectorKernels.dot(rows[a], rows[b]);
        cosines[b][a] = cosines[a][b];
      }
    }
    return cosines;
  }
}
