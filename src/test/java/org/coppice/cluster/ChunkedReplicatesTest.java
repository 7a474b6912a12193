package org.coppice.cluster;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.coppice.TestSpark;
import org.coppice.base.Checkpoints;
import org.coppice.base.Progress;
import org.coppice.base.RunFailed;
import org.junit.jupiter.api.Test;

class ChunkedReplicatesTest {
  private static final int COUNT = 45;

  /** The second and third chunks were saved by a smaller cluster. */
  private static final class Patchy implements Checkpoints {
    private int calls;

    @Override
    @SuppressWarnings("unchecked")
    public <T extends Serializable> T resume(String name, Supplier<T> work) {
      int first = Integer.parseInt(name.substring(name.lastIndexOf('-') + 1));
      calls++;
      return calls == 2 || calls == 3
          ? (T) new ArrayList<>(List.of(first, first + 1, first + 2))
          : work.get();
    }
  }

  @Test
  void eachResultComesOnceAndInOrderAroundSavedChunksOfAnotherLength() {
    assertThat(
            TestSpark.cluster()
                .replicates(new Patchy(), Progress.SILENT)
                .run("numbers", COUNT, number -> number))
        .isEqualTo(IntStream.range(0, COUNT).boxed().toList());
  }

  @Test
  void aFailureComesOutAsItWasThrownAfterTheChunksBeforeIt() {
    List<Integer> received = new ArrayList<>();
    assertThatThrownBy(
            () ->
                TestSpark.cluster()
                    .replicates(Checkpoints.NONE, Progress.SILENT)
                    .forEach("numbers", COUNT, ChunkedReplicatesTest::allButTheLast, received::add))
        .isInstanceOf(RunFailed.class)
        .hasMessage("the last");
    assertThat(received).isEqualTo(IntStream.range(0, 40).boxed().toList());
  }

  private static int allButTheLast(int number) {
    if (number == COUNT - 1) {
      throw new RunFailed("the last");
    }
    return number;
  }
}
