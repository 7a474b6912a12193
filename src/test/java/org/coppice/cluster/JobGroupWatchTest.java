package org.coppice.cluster;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.StringWriter;
import java.util.List;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import org.apache.spark.SparkContext;
import org.coppice.Coppice;
import org.coppice.SmallCensus;
import org.coppice.TestSpark;
import org.coppice.base.Interruption;
import org.coppice.base.RunFailed;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** Work that is not stopped ends here without an error, after a minute at most. */
class JobGroupWatchTest {
  private static final SparkContext CONTEXT = TestSpark.session().sparkContext();
  private static final CountDownLatch TASK_STARTED = new CountDownLatch(1);
  private static final CountDownLatch TASK_ENDED = new CountDownLatch(1);

  @BeforeEach
  void joinAGroup() {
    CONTEXT.setJobGroup("cell", "A cell", false);
  }

  @AfterEach
  void leaveIt() {
    CONTEXT.clearJobGroup();
    Thread.interrupted();
  }

  private static int compute() {
    long end = System.nanoTime() + TimeUnit.MINUTES.toNanos(1);
    while (System.nanoTime() < end) {
      Interruption.check();
      Thread.yield();
    }
    return 0;
  }

  private static void assertStops(Supplier<?> work, String message) {
    assertThatThrownBy(() -> JobGroupWatch.during(TestSpark.session(), work))
        .isInstanceOf(RunFailed.class)
        .hasMessage(message);
  }

  @Test
  void aGroupThatIsCancelledBetweenJobsStopsTheDriverAndNoLaterRun() {
    assertStops(
        () -> {
          CONTEXT.cancelJobGroup("cell");
          return compute();
        },
        "The run was cancelled.");
    assertThat(Thread.currentThread().isInterrupted()).isFalse();
    assertThat(
            JobGroupWatch.during(
                TestSpark.session(),
                () -> {
                  CONTEXT.cancelJobGroup("another cell");
                  return TestSpark.cluster().context().parallelize(List.of(1, 2), 2).count();
                }))
        .isEqualTo(2);
    assertThat(CONTEXT.getJobTags().isEmpty()).isTrue();
  }

  @Test
  void anInterruptStopsTheTasksToo() throws InterruptedException {
    Thread caller = Thread.currentThread();
    new Thread(
            () -> {
              try {
                TASK_STARTED.await();
                caller.interrupt();
              } catch (InterruptedException e) {
                throw new IllegalStateException(e);
              }
            })
        .start();
    assertStops(
        () ->
            Shipping.collect(
                TestSpark.cluster()
                    .context()
                    .parallelize(List.of(1), 1)
                    .map(
                        one -> {
                          TASK_STARTED.countDown();
                          try {
                            return compute();
                          } finally {
                            TASK_ENDED.countDown();
                          }
                        })),
        "The run was interrupted.");
    assertThat(Thread.interrupted()).isTrue();
    assertThat(TASK_ENDED.await(30, TimeUnit.SECONDS)).isTrue();
  }

  @Test
  void aFitStopsWhenItsThreadIsInterrupted() {
    StringWriter interrupting =
        new StringWriter() {
          @Override
          public void flush() {
            Thread.currentThread().interrupt();
          }
        };
    Coppice coppice =
        Coppice.on(TestSpark.session()).config(SmallCensus.settings()).messages(interrupting);
    assertThatThrownBy(() -> coppice.fit(SmallCensus.frame(1)))
        .hasMessage("The run was interrupted.");
    assertThat(interrupting.toString()).startsWith("Reading the DataFrame");
  }
}
