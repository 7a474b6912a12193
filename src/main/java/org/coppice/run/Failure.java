package org.coppice.run;

import java.io.Serializable;
import java.util.concurrent.CancellationException;
import org.apache.commons.lang3.exception.ExceptionUtils;
import org.coppice.base.BadInput;
import org.coppice.base.Numbers;
import org.coppice.base.RunFailed;
import org.slf4j.LoggerFactory;

/**
 * A failure explained for the user: why a run stopped, in one message.
 *
 * @param expected false for a fault in coppice or Spark, whose stack trace is worth keeping
 */
public record Failure(String message, boolean badInput, boolean expected) implements Serializable {
  /** Spark and parallel streams wrap what is thrown, so this looks through all causes. */
  public static Failure of(Throwable thrown) {
    Throwable root = thrown;
    for (Throwable cause = thrown; cause != null; cause = cause.getCause()) {
      String message = String.valueOf(cause.getMessage());
      if (cause instanceof BadInput || cause instanceof RunFailed) {
        return new Failure(message, cause instanceof BadInput, true);
      }
      if (cause instanceof OutOfMemoryError
          || message.contains("OutOfMemoryError")
          || message.contains("exited with code 52")) {
        return new Failure(
            "The run is out of memory (the driver's heap is "
                + Numbers.significant(Runtime.getRuntime().maxMemory() / 0x1p30, 2)
                + " GB). Give it more with COPPICE_MEMORY=16g, or with spark-submit's --driver-memory and --executor-memory; or analyse fewer species.",
            false,
            true);
      }
      if (message.contains("No space left on device")) {
        return new Failure(
            "Spark's scratch disk is full. Free some space, or point spark.local.dir at a larger disk.",
            false,
            true);
      }
      root = cause;
    }
    if (isShuttingDown()) {
      return new Failure("The run was interrupted. The same command resumes it.", false, true);
    }
    return new Failure(
        "The run stopped on an unexpected " + root.toString().lines().findFirst().orElse(""),
        false,
        false);
  }

  /**
   * Why one group failed. What is no fault of that group is thrown again: an interruption, a
   * cancelled or failed Spark job, and a driver that is out of memory.
   */
  static Failure ofGroup(Throwable thrown) {
    boolean endsRun =
        isShuttingDown()
            || Thread.currentThread().isInterrupted()
            || ExceptionUtils.getThrowableList(thrown).stream()
                .anyMatch(
                    cause ->
                        cause instanceof OutOfMemoryError
                            || cause instanceof InterruptedException
                            || cause instanceof CancellationException);
    Failure failure = of(thrown);
    if (endsRun || (!isOurs(thrown) && isSparks(thrown))) {
      throw thrown instanceof RuntimeException same ? same : new IllegalStateException(thrown);
    }
    if (!failure.expected) {
      LoggerFactory.getLogger(Failure.class).error("The analysis of a group stopped", thrown);
    }
    return failure;
  }

  private static boolean isOurs(Throwable thrown) {
    return ExceptionUtils.getThrowableList(thrown).stream()
        .anyMatch(cause -> cause instanceof BadInput || cause instanceof RunFailed);
  }

  private static boolean isSparks(Throwable thrown) {
    return ExceptionUtils.getThrowableList(thrown).stream()
        .anyMatch(cause -> cause.getClass().getName().startsWith("org.apache.spark."));
  }

  /** The error that ends a run for this reason, with the text before its message. */
  RuntimeException thrown(String prefix) {
    return badInput ? new BadInput(prefix + message) : new RunFailed(prefix + message);
  }

  /**
   * Whether the JVM is ending, as after Ctrl-C. Spark then stops, and its jobs and threads fail.
   */
  public static boolean isShuttingDown() {
    try {
      Runtime.getRuntime().removeShutdownHook(new Thread(() -> {}));
      return false;
    } catch (IllegalStateException ending) {
      return true;
    }
  }
}
