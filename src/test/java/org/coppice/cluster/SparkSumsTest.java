package org.coppice.cluster;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.stream.IntStream;
import org.apache.spark.TaskContext;
import org.coppice.TestSpark;
import org.coppice.base.Accumulator;
import org.coppice.base.Sums;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SparkSumsTest {
  private static final int LEAVES = 45;

  /** A sum that writes down its order of addition, and the tasks that read its blocks. */
  private static final class Bracketing implements Accumulator<Integer, Bracketing> {
    private static final long serialVersionUID = 1L;

    private String text = "";
    private long tasks;

    @Override
    public void add(Integer block) {
      text += block;
      tasks |= 1L << TaskContext.get().partitionId();
    }

    @Override
    public void merge(Bracketing later) {
      text = "(" + text + "+" + later.text + ")";
      tasks |= later.tasks;
    }
  }

  private static String pairwise(int first, int size) {
    return size == 1
        ? String.valueOf(first)
        : "(" + pairwise(first, size / 2) + "+" + pairwise(first + size / 2, size / 2) + ")";
  }

  /** With 40 tasks the executors merge a second time. */
  @ParameterizedTest
  @ValueSource(ints = {1, 4, 7, 40})
  void aPassTakesTheTasksThatItIsGivenAndAddsInOneOrder(int tasks) {
    List<Integer> blocks = IntStream.range(0, LEAVES).boxed().toList();
    String expected =
        "(((" + pairwise(0, 32) + "+" + pairwise(32, 8) + ")+" + pairwise(40, 4) + ")+44)";
    try (Sums<Integer> sums =
        new SparkSums<>(TestSpark.cluster().context().parallelize(blocks, LEAVES), tasks)) {
      for (int pass = 0; pass < 2; pass++) {
        Bracketing sum = sums.fold(Bracketing::new);
        assertThat(sum.text).isEqualTo(expected);
        assertThat(Long.bitCount(sum.tasks)).isEqualTo(tasks);
      }
    }
  }
}
