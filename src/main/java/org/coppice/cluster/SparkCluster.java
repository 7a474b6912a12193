package org.coppice.cluster;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import org.apache.spark.SparkConf;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.network.util.JavaUtils;
import org.apache.spark.sql.SparkSession;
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
  private final List<Shipping.Kept<?>> cached = new ArrayList<>();

  public SparkCluster(SparkSession session) {
    this(() -> session);
    if (session.getClass().getName().contains(".connect.")) {
      throw new BadInput(
          "This is a Spark Connect session, on which coppice runs only from Python. Java and Scala need a classic session: on Databricks, a dedicated cluster.");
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
    Shipping.Kept<T> kept = Shipping.persist(data);
    cached.add(kept);
    return kept.data();
  }

  /** A forest whose trees are on the executors. */
  public Forest forest(Community community, JavaRDD<Patch> trees, Tiling tiling) {
    return new SparkForest(this, community, cache(trees), tiling);
  }

  @Override
  public Forest forest(MemoryForest trees, Tiling tiling) {
    return new SparkForest(this, trees, tiling);
  }

  /**
   * Shares a value with the tasks of a lazy DataFrame. Spark frees it once nothing refers to it.
   */
  public <T> Shared<T> share(T value) {
    return Shared.of(context(), value);
  }

  @Override
  public <T, R> Dispatch<T, R> dispatch(Task<T, R> task) {
    return new SparkDispatch<>(context(), task);
  }

  @Override
  public void close() {
    cached.forEach(Shipping.Kept::release);
    cached.clear();
  }
}
