/**
 * Fits the product-shot-noise Cox model (Jalilian, Guan, Mateu and Waagepetersen 2015), whose
 * equations the comments cite. {@link org.coppice.cox.CoxFitter} gives the steps. It is plain Java,
 * with no Spark, files or settings. {@code LayersTest} lists what it may import.
 */
@NullMarked
package org.coppice.cox;

import org.jspecify.annotations.NullMarked;
