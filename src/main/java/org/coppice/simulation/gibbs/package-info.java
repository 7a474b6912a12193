/**
 * Samplers of the Gibbs process: Metropolis-Hastings chains and coupling from the past. It is plain
 * Java, with no Spark, files or settings. {@code LayersTest} lists what it may import.
 */
@NullMarked
package org.coppice.simulation.gibbs;

import org.jspecify.annotations.NullMarked;
