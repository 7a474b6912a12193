/**
 * Point processes and their samplers. Each is a {@link org.coppice.simulation.PointProcess}: it is
 * sent to executors whole, and a sample depends on its streams alone. It may use {@code gibbs},
 * {@code cox.model}, {@code space} and {@code base}.
 */
@NullMarked
package org.coppice.simulation;

import org.jspecify.annotations.NullMarked;
