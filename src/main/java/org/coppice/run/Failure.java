package org.coppice.run;

import org.coppice.base.BadInput;
import org.coppice.base.Numbers;
import org.coppice.base.RunFailed;

/**
 * A failure explained for the user: why a run stopped, in one message.
 *
 * @param expected false for a fault in coppice or Spark, whose stack trace is worth keeping
 */
public record Failure(String message, boolean badInput, boolean expected) {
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
