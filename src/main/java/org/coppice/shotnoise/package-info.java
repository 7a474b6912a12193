/**
 * The product-shot-noise Cox model of Jalilian, Guan, Mateu and Waagepetersen (2015): its kernels,
 * parameters and pair correlations. Both the fit and the simulator stand on it. It is plain Java,
 * with no Spark, files or settings. {@code LayersTest} lists what it may import.
 */
@NullMarked
package org.coppice.shotnoise;

import org.jspecify.annotations.NullMarked;
