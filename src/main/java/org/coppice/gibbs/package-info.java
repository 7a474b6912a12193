/**
 * The Gibbs model: potentials, terms and coefficients. Flint's saturated pairwise model and
 * Rajala's rings are both sums of terms. It is plain Java, with no Spark, files or settings. {@code
 * LayersTest} lists what it may import.
 */
@NullMarked
package org.coppice.gibbs;

import org.jspecify.annotations.NullMarked;
