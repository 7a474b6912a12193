package org.coppice.cluster;

import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.sql.SparkSession;
import org.coppice.base.Capacity;
import org.coppice.base.Checkpoints;
import org.coppice.base.Progress;
import org.coppice.base.Replicates;
import org.coppice.base.Task;
import org.coppice.space.tile.Forest;
import org.coppice.space.tile.MemoryForest;
import org.coppice.space.tile.Tiling;

/**
 * The cores that a run works on: those of a {@link SparkCluster}, or the threads of a {@link
 * LocalCluster}. Both give the same results.
 */
public interface Cluster extends AutoCloseable {
  /** The memory and cores that the cluster has at the moment. */
  Capacity capacity();

  /** A forest whose trees were read or made in the driver. Its tiles run on all cores. */
  Forest forest(MemoryForest trees, Tiling tiling);

  /** Readies a function to run on all cores. What it captures is sent to each executor once. */
  <T, R> Dispatch<T, R> dispatch(Task<T, R> task);

  /** Spark, for what one JVM cannot do. It may have to start, which takes seconds. */
  SparkCluster spark();

  /** The session of {@link #spark}. Its first SQL query costs seconds more. */
  default SparkSession session() {
    return spark().session();
  }

  default JavaSparkContext context() {
    return JavaSparkContext.fromSparkContext(session().sparkContext());
  }

  /** Whether tasks run in the driver's own JVM. */
  boolean isLocal();

  /** Whether tasks are sure to see this URI. Other machines may not see the driver's disk. */
  default boolean reaches(String uri) {
    return !uri.startsWith("file:") || isLocal() || context().master().startsWith("local");
  }

  /** How many tasks run at once. */
  int cores();

  default Replicates replicates(Checkpoints checkpoints, Progress progress) {
    return new ChunkedReplicates(this, checkpoints, progress);
  }

  /** Releases what was cached, but not a Spark session. */
  @Override
  void close();
}
