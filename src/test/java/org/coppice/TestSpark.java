package org.coppice;

import org.apache.spark.sql.SparkSession;
import org.coppice.cluster.SparkCluster;

/** One Spark session for all tests. Commands that are run in this JVM join it. */
public final class TestSpark {
  private static final SparkSession SESSION =
      SparkSession.builder()
          .master("local[2]")
          .appName("coppice tests")
          .config("spark.ui.enabled", "false")
          .config("spark.driver.host", "127.0.0.1")
          .config("spark.driver.bindAddress", "127.0.0.1")
          .config("spark.sql.shuffle.partitions", "3")
          .getOrCreate();

  private TestSpark() {}

  public static SparkSession session() {
    return SESSION;
  }

  public static SparkCluster cluster() {
    return new SparkCluster(SESSION);
  }
}
