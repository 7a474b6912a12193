/**
 * Inner loops over batches of numbers, on vector instructions and in plain Java. The class that
 * uses the Vector API is in {@code src/main/vector}, since it alone is compiled with that module.
 */
@NullMarked
package org.coppice.simd;

import org.jspecify.annotations.NullMarked;
