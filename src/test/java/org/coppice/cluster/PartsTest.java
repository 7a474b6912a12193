package org.coppice.cluster;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.stream.IntStream;
import org.coppice.TestSpark;
import org.junit.jupiter.api.Test;

class PartsTest {
  private static final List<Integer> NUMBERS = IntStream.range(0, 10).boxed().toList();

  @Test
  void spreadingOneLargePartitionKeepsTheOrder() {
    Cluster cluster = TestSpark.cluster();
    Parts<Integer> spread =
        Parts.onExecutors(cluster, cluster.context().parallelize(NUMBERS, 1)).spread(3);
    assertThat(((Parts.OnExecutors<Integer>) spread).blocks().getNumPartitions()).isEqualTo(4);
    assertThat(spread.stream()).containsExactlyElementsOf(NUMBERS);
  }

  @Test
  void anExchangeJoinsEachBucketsSharesInTheDriverAndOnExecutors() {
    Cluster cluster = TestSpark.cluster();
    for (Parts<Integer> parts :
        List.of(
            Parts.inDriver(NUMBERS),
            Parts.onExecutors(cluster, cluster.context().parallelize(NUMBERS, 3)))) {
      Parts<Integer> sums =
          parts.exchange(
              2,
              n -> n % 2 == 0 ? List.of(n, 0) : List.of(0, n),
              shares -> shares.stream().mapToInt(n -> n).sum());
      assertThat(sums.stream()).containsExactly(20, 25);
    }
  }
}
