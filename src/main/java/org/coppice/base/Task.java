package org.coppice.base;

import java.io.Serializable;

/** A function that may be sent to executors. Several threads may call one instance at once. */
@FunctionalInterface
public interface Task<T, R> extends Serializable {
  R apply(T input);
}
