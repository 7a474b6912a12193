/**
 * Solvers for a path of penalised fits. It is plain Java, with no Spark, files or settings. {@code
 * LayersTest} lists what it may import.
 */
@NullMarked
package org.coppice.regression.path;

import org.jspecify.annotations.NullMarked;
