/**
 * Fits the product-shot-noise Cox model (Jalilian, Guan, Mateu and Waagepetersen 2015), whose
 * equations the comments cite. {@link org.coppice.cox.CoxFitter} gives the steps. It may use {@code
 * cox.model}, {@code simulation}, {@code summary} and the layers below.
 */
@NullMarked
package org.coppice.cox;

import org.jspecify.annotations.NullMarked;
