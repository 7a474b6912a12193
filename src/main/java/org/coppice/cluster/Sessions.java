package org.coppice.cluster;

import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import org.apache.spark.SparkConf;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.sql.SparkSession;
import org.coppice.base.RunFailed;
import org.jspecify.annotations.Nullable;
import scala.Option;

/** The Spark session of a command: the one that is given, or else one of our own. */
public final class Sessions implements AutoCloseable {
  private final CompletableFuture<SparkSession> session;
  private final boolean ours;

  private Sessions(CompletableFuture<SparkSession> session, boolean ours) {
    this.session = session;
    this.ours = ours;
  }

  /**
   * Joins a running session, or starts one on {@code master}, spark-submit's master, or all cores.
   */
  public static Sessions open(@Nullable String master) {
    Option<SparkSession> running = SparkSession.getDefaultSession();
    if (running.isDefined() && !running.get().sparkContext().isStopped()) {
      return new Sessions(CompletableFuture.completedFuture(running.get()), false);
    }
    // The input is read while Spark starts.
    return new Sessions(
        CompletableFuture.supplyAsync(
            () -> start(master), work -> new Thread(work, "coppice-start").start()),
        System.getenv("DATABRICKS_RUNTIME_VERSION") == null);
  }

  private static SparkSession start(@Nullable String master) {
    SparkConf conf = new SparkConf().setIfMissing("spark.app.name", "coppice");
    boolean submitted = conf.contains("spark.master");
    String url = master != null ? master : conf.get("spark.master", "local[*]");
    conf.setMaster(url)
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
          .setIfMissing("spark.shuffle.compress", "false");
    }
    return SparkSession.builder().config(conf).getOrCreate();
  }

  public SparkSession session() {
    try {
      return session.join();
    } catch (CompletionException e) {
      throw new RunFailed(
          "Spark did not start: " + e.getMessage() + ". Check --master and the Spark settings.", e);
    }
  }

  /** Stops the session, unless it was given to us. */
  @Override
  public void close() {
    if (ours) {
      session.thenAccept(SparkSession::stop).exceptionally(neverStarted -> null).join();
    }
  }
}
