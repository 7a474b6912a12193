/**
 * The sandwich variance of the logistic estimator, and the intervals that follow from it. It is
 * plain Java, with no Spark, files or settings. {@code LayersTest} lists what it may import.
 */
@NullMarked
package org.coppice.inference.variance;

import org.jspecify.annotations.NullMarked;
