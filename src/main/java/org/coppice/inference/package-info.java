/**
 * How sure a fit is, and which model to take: standard errors, the bootstrap, the rules that choose
 * a penalty, and the search for radii. It may use {@code gibbs}, {@code regression}, {@code
 * simulation}, {@code space} and {@code base}.
 */
@NullMarked
package org.coppice.inference;

import org.jspecify.annotations.NullMarked;
