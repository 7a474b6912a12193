package org.coppice.cluster;

import java.util.List;
import java.util.concurrent.Future;
import java.util.function.Supplier;
import org.apache.spark.api.java.JavaRDD;
import org.coppice.base.Task;
import org.coppice.space.Community;
import org.coppice.space.tile.MemoryForest;
import org.coppice.space.tile.Patch;
import scala.Tuple2;

/**
 * A whole forest for replicates that each need all its trees. One executor gathers them, and the
 * others fetch them from there, so they never pass through the driver.
 */
final class GatheredForest implements Supplier<MemoryForest> {
  private final SparkCluster cluster;
  private final SparkForest forest;
  private final JavaRDD<Patch> patches;

  GatheredForest(SparkCluster cluster, SparkForest forest, JavaRDD<Patch> patches) {
    this.cluster = cluster;
    this.forest = forest;
    this.patches = patches;
  }

  /** For work that runs in the driver after all. */
  @Override
  public MemoryForest get() {
    return forest.collect();
  }

  /** Readies the tasks that the function makes from the forest. */
  <R> Dispatch<Integer, R> dispatch(Task<MemoryForest, Task<Integer, R>> tasks) {
    Community community = forest.community();
    cluster.capacity().requireRoomInTask(community.trees());
    Shared<Community> shared = cluster.share(community);
    Shipping.Kept<MemoryForest> whole =
        Shipping.persist(
            patches.coalesce(1).glom().map(all -> MemoryForest.of(shared.value(), all)));
    // Otherwise each executor would gather the trees for itself.
    whole.data().count();
    SparkDispatch<Tuple2<MemoryForest, Integer>, R> pairs =
        new SparkDispatch<>(cluster.context(), pair -> tasks.apply(pair._1()).apply(pair._2()));
    return new Dispatch<>() {
      @Override
      public Future<List<R>> start(List<Integer> numbers, int slices) {
        JavaRDD<Integer> inputs =
            Shipping.parallelize(cluster.context(), numbers, Math.min(slices, numbers.size()));
        return pairs.start(whole.data().cartesian(inputs).map(pair -> pair));
      }

      @Override
      public void close() {
        pairs.close();
        whole.release();
      }
    };
  }
}
