/**
 * The power of the cross-K test of independence (Rajala, Olhede and Murrell 2018). It is plain
 * Java, with no Spark, files or settings. {@code LayersTest} lists what it may import.
 */
@NullMarked
package org.coppice.power;

import org.jspecify.annotations.NullMarked;
