/**
 * Summary functions of pairs of species: K, L, the pair correlation and G. It is plain Java, with
 * no Spark, files or settings. {@code LayersTest} lists what it may import.
 */
@NullMarked
package org.coppice.summary;

import org.jspecify.annotations.NullMarked;
