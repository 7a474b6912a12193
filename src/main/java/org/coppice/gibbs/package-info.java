/**
 * The Gibbs model: potentials, terms, dummy points and design rows. Flint's saturated pairwise
 * model and Rajala's rings are both sums of terms. It may use {@code regression}, {@code space} and
 * {@code base}.
 */
@NullMarked
package org.coppice.gibbs;

import org.jspecify.annotations.NullMarked;
