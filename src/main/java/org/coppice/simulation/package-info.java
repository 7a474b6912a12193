/**
 * Point processes and their samplers. Each is a {@link org.coppice.simulation.PointProcess}: it is
 * sent to executors whole, and a sample depends on its streams alone. It is plain Java, with no
 * Spark, files or settings. {@code LayersTest} lists what it may import.
 */
@NullMarked
package org.coppice.simulation;

import org.jspecify.annotations.NullMarked;
