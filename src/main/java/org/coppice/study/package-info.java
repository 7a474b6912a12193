/**
 * Studies with a known truth: forests are simulated, analysed whole inside replicates, and scored.
 * It is plain Java, with no Spark, files or settings. {@code LayersTest} lists what it may import.
 */
@NullMarked
package org.coppice.study;

import org.jspecify.annotations.NullMarked;
