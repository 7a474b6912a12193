/**
 * The three distributed primitives on Spark: tiles, sums and replicates. No other package shuffles,
 * caches or broadcasts. {@code LayersTest} lists what it may import.
 */
@NullMarked
package org.coppice.cluster;

import org.jspecify.annotations.NullMarked;
