/**
 * The three distributed primitives on Spark: tiles, sums and replicates. No other package shuffles,
 * caches or broadcasts. It may use {@code space} and {@code base}.
 */
@NullMarked
package org.coppice.cluster;

import org.jspecify.annotations.NullMarked;
