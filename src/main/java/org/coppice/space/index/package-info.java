/**
 * Spatial indexes for neighbour searches. It is plain Java, with no Spark, files or settings.
 * {@code LayersTest} lists what it may import.
 */
@NullMarked
package org.coppice.space.index;

import org.jspecify.annotations.NullMarked;
