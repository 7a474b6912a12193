/**
 * A forest cut into panels of cells, with the sums within discs that the calls need. It is plain
 * Java, with no Spark, files or settings. {@code LayersTest} lists what it may import.
 */
@NullMarked
package org.coppice.calls.lattice;

import org.jspecify.annotations.NullMarked;
