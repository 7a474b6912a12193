/**
 * Fisher scoring for small smooth problems, with bounds and an L1 penalty. It is plain Java, with
 * no Spark, files or settings. {@code LayersTest} lists what it may import.
 */
@NullMarked
package org.coppice.scoring;

import org.jspecify.annotations.NullMarked;
