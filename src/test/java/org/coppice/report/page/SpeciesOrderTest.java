package org.coppice.report.page;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class SpeciesOrderTest {
  @Test
  void interleavedGuildsComeOutAsRunsAndSpeciesWithoutInteractionsAsAnother() {
    int n = 24;
    Random random = new Random(3);
    double[] layer = new double[n * n];
    Arrays.setAll(
        layer,
        cell -> {
          int a = cell / n % 4;
          int b = cell % n % 4;
          return a == 0 || b == 0
              ? (cell % 3 == 0 ? Double.NaN : 0)
              : (a == b ? 1 : -0.5) + 0.2 * random.nextGaussian();
        });
    int[] order = SpeciesOrder.order(n, List.of(layer));
    assertThat(order).containsExactlyInAnyOrder(IntStream.range(0, n).toArray());
    assertThat(IntStream.range(1, n).filter(i -> order[i] % 4 != order[i - 1] % 4)).hasSize(3);
  }
}
