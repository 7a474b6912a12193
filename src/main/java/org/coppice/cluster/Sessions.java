package org.coppice.cluster;

import java.util.Objects;
import java.util.Optional;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import org.apache.spark.SparkConf;
import org.apache.spark.SparkFiles;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.sql.SparkSession;
import org.coppice.base.RunFailed;
import org.jspecify.annotations.Nullable;
import scala.Option;

/** The Spark session of a command: the one that is given, or else one of our own. */
public final class Sessions implements AutoCloseable {
  private final @Nullable String master;
  private @Nullable CompletableFuture<SparkSession> session;
  private boolean ours;

  /**
   * It will join a running session, or start one on {@code master}, spark-submit's master, or all
   * cores.
   */
  public Sessions(@Nullable String master) {
    this.master = master;
    if (hosted() && "yarn".equals(System.getProperty("spark.master"))) {
      // YARN fails an application that starts no Spark, or starts it late, even if it has no work.
      cluster();
    }
  }

  /** The session that already runs in this JVM, if any. */
  public static Optional<SparkSession> running() {
    Option<SparkSession> running = SparkSession.getDefaultSession();
    return running.isDefined() && !running.get().sparkContext().isStopped()
        ? Optional.of(running.get())
        : Optional.empty();
  }

  /**
   * Whether this JVM belongs to Databricks or to a cluster's manager, and so must not be ended by
   * us.
   */
  public static boolean hosted() {
    return onDatabricks() || "cluster".equals(System.getProperty("spark.submit.deployMode"));
  }

  /** Whether this JVM is a driver's pod. Kubernetes starts that in client mode. */
  public static boolean inPod() {
    return Boolean.getBoolean("spark.kubernetes.submitInDriver");
  }

  /** Whether this JVM's properties ask for Spark, as spark-submit's do. */
  public static boolean configured() {
    return hosted()
        || System.getProperty("spark.master") != null
        || System.getProperty(SparkCluster.DRIVER_ROWS) != null;
  }

  /** A new folder on the driver, which Spark removes when the running session ends. */
  public static String scratchFolder() {
    return "file:" + SparkFiles.getRootDirectory() + "/coppice-" + UUID.randomUUID();
  }

  private static boolean onDatabricks() {
    return System.getenv("DATABRICKS_RUNTIME_VERSION") != null;
  }

  /**
   * A cluster on the session. The first call starts Spark in the background, so that the input is
   * read meanwhile.
   */
  public synchronized SparkCluster cluster() {
    if (session == null) {
      Optional<SparkSession> running = running();
      ours = running.isEmpty() && !onDatabricks();
      session =
          running
              .map(CompletableFuture::completedFuture)
              .orElseGet(
                  () ->
                      CompletableFuture.supplyAsync(
                          () -> start(master), work -> new Thread(work, "coppice-start").start()));
    }
    CompletableFuture<SparkSession> starting = session;
    return new SparkCluster(() -> await(starting));
  }

  private static SparkSession start(@Nullable String master) {
    if (onDatabricks()) {
      return SparkSession.builder().getOrCreate();
    }
    SparkConf conf = new SparkConf().setIfMissing("spark.app.name", "coppice");
    boolean submitted = conf.contains("spark.master");
    String url = master != null ? master : conf.get("spark.master", "local[*]");
    conf.setMaster(url)
        .set("spark.serializer", "org.apache.spark.serializer.JavaSerializer")
        .setIfMissing("spark.driver.maxResultSize", "0")
        .setIfMissing("spark.ui.showConsoleProgress", "false");
    if (!submitted) {
      conf.setIfMissing("spark.ui.enabled", "false");
    }
    if (url.startsWith("local")) {
      conf.setIfMissing("spark.driver.host", "127.0.0.1")
          .setIfMissing("spark.driver.bindAddress", "127.0.0.1");
    }
    if (!url.equals("local") && !url.startsWith("local[")) {
      if (!submitted) {
        conf.setJars(JavaSparkContext.jarOfClass(Sessions.class));
      }
    } else {
      // Within one JVM nothing crosses a network, so compression only costs time.
      conf.setIfMissing("spark.broadcast.compress", "false")
          .setIfMissing("spark.shuffle.compress", "false")
          // A task that runs out of memory would otherwise end the JVM without a word.
          .setIfMissing("spark.executor.killOnFatalError.depth", "0");
    }
    return SparkSession.builder().config(conf).getOrCreate();
  }

  private static SparkSession await(CompletableFuture<SparkSession> session) {
    try {
      return session.join();
    } catch (CompletionException e) {
      Throwable cause = Objects.requireNonNullElse(e.getCause(), e);
      throw new RunFailed(
          "Spark did not start: "
              + cause.getMessage()
              + (cause instanceof IllegalAccessError
                  ? ". Give the driver's JVM the --add-opens options of conf/jvm.options, as in spark.driver.extraJavaOptions."
                  : ". Check --master and the Spark settings."),
          e);
    }
  }

  /** Stops the session, unless it was given to us. */
  @Override
  public void close() {
    if (ours && session != null) {
      session.thenAccept(SparkSession::stop).exceptionally(neverStarted -> null).join();
    }
  }
}
