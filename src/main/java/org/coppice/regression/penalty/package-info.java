/**
 * Penalties, each with its value, proximal step and optimality condition. It is plain Java, with no
 * Spark, files or settings. {@code LayersTest} lists what it may import.
 */
@NullMarked
package org.coppice.regression.penalty;

import org.jspecify.annotations.NullMarked;
