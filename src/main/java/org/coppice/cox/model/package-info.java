/**
 * The product-shot-noise Cox model of Jalilian, Guan, Mateu and Waagepetersen (2015): its kernels,
 * parameters and pair correlations. Both the fit and the simulator stand on it; it may use {@code
 * base} and {@code space}.
 */
@NullMarked
package org.coppice.cox.model;

import org.jspecify.annotations.NullMarked;
