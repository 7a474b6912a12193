/**
 * Dense linear algebra on primitive arrays: Cholesky factors, matrix products and vector kernels.
 * It is plain Java, with no Spark, files or settings. {@code LayersTest} lists what it may import.
 */
@NullMarked
package org.coppice.linalg;

import org.jspecify.annotations.NullMarked;
