/**
 * The score tests of the calls at each distance, as sums over panels. It is plain Java, with no
 * Spark, files or settings. {@code LayersTest} lists what it may import.
 */
@NullMarked
package org.coppice.calls.score;

import org.jspecify.annotations.NullMarked;
