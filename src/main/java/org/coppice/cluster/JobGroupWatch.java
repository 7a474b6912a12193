package org.coppice.cluster;

import java.io.Serializable;
import java.lang.reflect.Method;
import java.lang.reflect.Proxy;
import java.util.Arrays;
import java.util.List;
import java.util.UUID;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;
import org.apache.spark.FutureAction;
import org.apache.spark.SparkContext;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.sql.SparkSession;
import org.coppice.base.Interruption;
import org.coppice.base.RunFailed;
import org.slf4j.LoggerFactory;
import scala.Function0;
import scala.Function1;
import scala.Function2;

/**
 * Cancellation of a run in someone else's session. An interrupt of the calling thread cancels the
 * run's Spark jobs, and cancelling the caller's job group interrupts the thread.
 *
 * <p>Spark tells nobody that a group was cancelled: it only fails the jobs that are active just
 * then. So a sentinel job stays active for the whole run. It has no task, and takes no core.
 */
public final class JobGroupWatch {
  private static final String INTERRUPT_TASKS = "spark.job.interruptOnCancel";
  private static final String DESCRIPTION = "spark.job.description";
  private static final long LOOK_MILLIS = 50;

  /** Libraries swallow interrupts, so one that has had no effect is repeated. */
  private static final long REPEAT_MILLIS = 500;

  private final Thread caller = Thread.currentThread();
  private boolean cancelled;
  private boolean ended;

  private JobGroupWatch() {}

  /** Does the work in this thread. If it is cancelled or interrupted, {@link RunFailed} says so. */
  public static <T> T during(SparkSession session, Supplier<T> work) {
    SparkContext context = session.sparkContext();
    String tag = "coppice-" + UUID.randomUUID();
    String interrupting = context.getLocalProperty(INTERRUPT_TASKS);
    JobGroupWatch watch = new JobGroupWatch();
    context.addJobTag(tag);
    context.setLocalProperty(INTERRUPT_TASKS, "true");
    BooleanSupplier groupCancelled = () -> false;
    try {
      groupCancelled = sentinel(context);
      watch.start(groupCancelled);
      return work.get();
    } catch (Exception e) {
      if (watch.end() || groupCancelled.getAsBoolean()) {
        throw new RunFailed("The run was cancelled.", e);
      }
      if (Interruption.caused(e)) {
        Thread.currentThread().interrupt();
        throw new RunFailed("The run was interrupted.", e);
      }
      throw e;
    } finally {
      watch.end();
      context.setLocalProperty(INTERRUPT_TASKS, interrupting);
      context.removeJobTag(tag);
      if (!context.isStopped()) {
        context.cancelJobsWithTag(tag);
      }
    }
  }

  private void start(BooleanSupplier groupCancelled) {
    Thread thread = new Thread(() -> watch(groupCancelled), "coppice-watch");
    thread.setDaemon(true);
    thread.start();
  }

  private synchronized void watch(BooleanSupplier groupCancelled) {
    try {
      while (!ended) {
        cancelled = groupCancelled.getAsBoolean();
        if (cancelled) {
          caller.interrupt();
        }
        wait(cancelled ? REPEAT_MILLIS : LOOK_MILLIS);
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  /** Takes back our own interrupt, and says whether there was one. */
  private synchronized boolean end() {
    if (cancelled && !ended) {
      Thread.interrupted();
    }
    ended = true;
    notifyAll();
    return cancelled;
  }

  /**
   * Submits a job that ends only when it is cancelled, and tells whether it was. The scheduler ends
   * a job with its last task, and so never one that has no task. It would end an empty job at once,
   * so the list of partitions has one until it is copied for the scheduler. Reflection is needed
   * because the type of that list depends on the version of Scala.
   */
  private static BooleanSupplier sentinel(SparkContext context) {
    String description = context.getLocalProperty(DESCRIPTION);
    context.setLocalProperty(DESCRIPTION, "coppice: waits for a cancellation, until the run ends");
    try {
      Method submit =
          Arrays.stream(SparkContext.class.getMethods())
              .filter(method -> method.getName().equals("submitJob"))
              .findFirst()
              .orElseThrow(NoSuchMethodException::new);
      Class<?> list = submit.getParameterTypes()[2];
      Object first =
          new scala.collection.immutable.$colon$colon<>(0, scala.Option.<Integer>empty().toList());
      Object none =
          Proxy.newProxyInstance(
              list.getClassLoader(),
              new Class<?>[] {list},
              (self, method, arguments) ->
                  method.getName().equals("toArray")
                      ? new int[0]
                      : method.invoke(first, arguments));
      FutureAction<?> job =
          (FutureAction<?>)
              submit.invoke(
                  context,
                  JavaSparkContext.fromSparkContext(context).parallelize(List.of(0), 1).rdd(),
                  (Function1<Object, Object> & Serializable) partition -> 0,
                  none,
                  (Function2<Object, Object, Object>) (partition, result) -> 0,
                  (Function0<Object>) () -> 0);
      return () -> job.isCompleted() && job.value().get().isFailure();
    } catch (ReflectiveOperationException | RuntimeException | LinkageError e) {
      LoggerFactory.getLogger(JobGroupWatch.class)
          .warn("On this Spark, cancelling a job group stops coppice only during a job", e);
      return () -> false;
    } finally {
      context.setLocalProperty(DESCRIPTION, description);
    }
  }
}
