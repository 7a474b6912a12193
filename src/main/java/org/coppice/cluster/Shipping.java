package org.coppice.cluster;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.HashPartitioner;
import org.apache.spark.SparkContext;
import org.apache.spark.api.java.JavaPairRDD;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.rdd.ShuffledRDD;
import org.apache.spark.serializer.JavaSerializer;
import org.apache.spark.storage.StorageLevel;
import org.coppice.base.BadInput;

/**
 * Serialisation between the driver and the executors. Use these in place of Spark's methods of the
 * same names, and {@link Shared} for a broadcast. They work in a Kryo session too, and when the jar
 * was added after Spark had started, so that Spark's own threads cannot load our classes.
 */
public final class Shipping {
  private Shipping() {}

  /** Data that stays on the executors, spilling to disk, until it is released. */
  record Kept<T>(JavaRDD<T> data, JavaRDD<?> stored) {
    void release() {
      if (!stored.context().isStopped()) {
        stored.unpersist(false);
      }
    }
  }

  private static boolean usesKryo(SparkContext context) {
    return !(context.env().serializer() instanceof JavaSerializer);
  }

  static void requireUsable(SparkContext context) {
    if (usesKryo(context)
        && context.getConf().getBoolean("spark.kryo.registrationRequired", false)) {
      throw new BadInput(
          "This session has spark.kryo.registrationRequired = true, so Kryo refuses the classes of coppice. Start the session without that setting.");
    }
  }

  public static <T> JavaRDD<T> parallelize(JavaSparkContext context, List<T> values, int slices) {
    return context
        .parallelize(new ArrayList<>(values.stream().map(Parcel::pack).toList()), slices)
        .map(Parcel::unpack);
  }

  /** Each value in the partition whose number is its key. */
  static <V> JavaRDD<V> shuffle(JavaPairRDD<Integer, V> keyed, int partitions) {
    JavaPairRDD<Integer, V> moved = keyed.partitionBy(new HashPartitioner(partitions));
    if (moved.rdd() instanceof ShuffledRDD<?, ?, ?> shuffle) {
      shuffle.setSerializer(new JavaSerializer(keyed.context().getConf()));
    }
    return moved.values();
  }

  static <T> Kept<T> persist(JavaRDD<T> data) {
    if (!usesKryo(data.context())) {
      return new Kept<>(data.persist(StorageLevel.MEMORY_AND_DISK()), data);
    }
    requireUsable(data.context());
    JavaRDD<Parcel<T>> stored = data.map(Parcel::new).persist(StorageLevel.MEMORY_AND_DISK());
    return new Kept<>(stored.map(Parcel::content), stored);
  }

  /** All values, in the order of the partitions. */
  public static <T> List<T> collect(JavaRDD<T> data) {
    return collect(data, 0, data.getNumPartitions());
  }

  /** The values of the partitions from one number up to another. */
  static <T> List<T> collect(JavaRDD<T> data, int from, int to) {
    try {
      List<byte[]>[] packed =
          data.map(Parcel::pack).collectPartitions(IntStream.range(from, to).toArray());
      return unpack(Arrays.stream(packed).flatMap(List::stream));
    } catch (Exception wrapped) {
      Dispatch.throwOurs(wrapped);
      throw wrapped;
    }
  }

  /** The values in order, brought to the driver one partition at a time. */
  static <T> Stream<T> stream(JavaRDD<T> data) {
    return IntStream.range(0, data.getNumPartitions())
        .boxed()
        .flatMap(partition -> collect(data, partition, partition + 1).stream());
  }

  static <T> Future<List<T>> collectAsync(JavaRDD<T> data) {
    return new Unpacking<>(data.map(Parcel::pack).collectAsync());
  }

  private static <T> List<T> unpack(Stream<byte[]> packed) {
    return packed.<T>map(Parcel::unpack).toList();
  }

  private record Unpacking<T>(Future<List<byte[]>> job) implements Future<List<T>> {
    @Override
    public boolean cancel(boolean interrupting) {
      return job.cancel(interrupting);
    }

    @Override
    public boolean isCancelled() {
      return job.isCancelled();
    }

    @Override
    public boolean isDone() {
      return job.isDone();
    }

    @Override
    public List<T> get() throws InterruptedException, ExecutionException {
      return unpack(job.get().stream());
    }

    @Override
    public List<T> get(long time, TimeUnit unit)
        throws InterruptedException, ExecutionException, TimeoutException {
      return unpack(job.get(time, unit).stream());
    }
  }
}
