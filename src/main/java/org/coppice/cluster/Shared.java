package org.coppice.cluster;

import java.io.Serializable;
import java.util.function.Function;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.broadcast.Broadcast;

/**
 * A broadcast variable: a value that each executor fetches once. Spark frees it when nothing refers
 * to it any more.
 */
public final class Shared<T> implements Serializable {
  private static final long serialVersionUID = 1L;

  private final Broadcast<Function<ClassLoader, Object>> parcel;

  private Shared(Broadcast<Function<ClassLoader, Object>> parcel) {
    this.parcel = parcel;
  }

  public static <T> Shared<T> of(JavaSparkContext context, T value) {
    Shipping.requireUsable(context.sc());
    return new Shared<>(context.broadcast(new Parcel<>(value)));
  }

  @SuppressWarnings("unchecked") // It is what was shared, or a copy.
  public T value() {
    return (T) parcel.value().apply(Parcel.LOADER);
  }

  /** Frees it at once. */
  void destroy() {
    parcel.destroy(false);
  }
}
