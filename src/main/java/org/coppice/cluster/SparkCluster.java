package org.coppice.cluster;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import org.apache.spark.SparkConf;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.network.util.JavaUtils;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.storage.StorageLevel;
import org.coppice.base.BadInput;
import org.coppice.base.Capacity;
import org.coppice.base.Task;
import org.coppice.space.Community;
import org.coppice.space.tile.Forest;
import org.coppice.space.tile.MemoryForest;
import org.coppice.space.tile.Patch;
import org.coppice.space.tile.Tiling;

/** A Spark session as coppice uses it. Closing it releases what was cached, not the session. */
public final class SparkCluster implements Cluster {
  /**
   * The Spark setting, or local property, for the most bytes of rows that are kept in the driver.
   */
  static final String DRIVER_ROWS = "spark.coppice.driverRows";

  /** Below this, a pass in the driver takes less time than Spark needs to start a job. */
  private static final long SMALL = 64L << 20;

  private final Supplier<SparkSession> session;
  private final List<JavaRDD<?>> cached = new ArrayList<>();

  public SparkCluster(SparkSession session) {
    this(() -> session);
    if (session.getClass().getName().contains(".connect.")) {
      throw new BadInput(
          "This is a Spark Connect session, and coppice needs a classic one for its RDDs and broadcasts. On Databricks, use a dedicated cluster.");
    }
    if (session.sparkContext().getConf().get("spark.serializer", "").contains("Kryo")) {
      throw new BadInput(
          "This session has spark.serializer set to Kryo, which cannot send the Java records that coppice uses. Start the session without that setting.");
    }
  }

  /** A session that may still be starting: the first use waits for it. */
  public SparkCluster(Supplier<SparkSession> session) {
    this.session = session;
  }

  @Override
  public SparkCluster spark() {
    return this;
  }

  @Override
  public SparkSession session() {
    return session.get();
  }

  @Override
  public boolean isLocal() {
    return context().isLocal();
  }

  @Override
  public int cores() {
    return Math.max(1, context().defaultParallelism());
  }

  @Override
  public Capacity capacity() {
    SparkConf conf = context().getConf();
    Capacity jvm = Capacity.ofThisJvm(cores());
    String own = context().getLocalProperty(DRIVER_ROWS);
    long rows =
        own != null
            ? JavaUtils.byteStringAsBytes(own)
            : conf.getSizeAsBytes(DRIVER_ROWS, isLocal() ? jvm.driverRows() : SMALL);
    if (isLocal()) {
      return new Capacity(true, cores(), jvm.driverHeap(), jvm.driverHeap(), cores(), rows);
    }
    // The tracker lists the driver too. A standalone executor takes all its worker's cores.
    int executors = Math.max(1, context().sc().statusTracker().getExecutorInfos().length - 1);
    return new Capacity(
        false,
        cores(),
        jvm.driverHeap(),
        conf.getSizeAsMb("spark.executor.memory", "1g") << 20,
        conf.getInt("spark.executor.cores", Math.max(1, cores() / executors)),
        rows);
  }

  /** Keeps the data on the executors, spilling to disk, until this cluster is closed. */
  public <T> JavaRDD<T> cache(JavaRDD<T> data) {
    cached.add(data);
    return data.persist(StorageLevel.MEMORY_AND_DISK());
  }

  /** A forest whose trees are on the executors. */
  public Forest forest(Community community, JavaRDD<Patch> trees, Tiling tiling) {
    return new SparkForest(this, community, cache(trees), tiling);
  }

  @Override
  public Forest forest(MemoryForest trees, Tiling tiling) {
    return new SparkForest(this, trees, tiling);
  }

  /** A value that each executor fetches once. */
  @FunctionalInterface
  public interface Shared<T> extends Serializable {
    T value();
  }

  /**
   * Shares a value with the tasks of a lazy DataFrame. Spark frees it once nothing refers to it.
   */
  public <T> Shared<T> share(T value) {
    return context().broadcast(value)::value;
  }

  @Override
  public <T, R> Dispatch<T, R> dispatch(Task<T, R> task) {
    return new SparkDispatch<>(context(), task);
  }

  @Override
  public void close() {
    cached.stream()
        .filter(data -> !data.context().isStopped())
        .forEach(data -> data.unpersist(false));
    cached.clear();
  }
}
