/**
 * Log-linear Poisson intensities and their maximum likelihood fit. It is plain Java, with no Spark,
 * files or settings. {@code LayersTest} lists what it may import.
 */
@NullMarked
package org.coppice.intensity;

import org.jspecify.annotations.NullMarked;
