/**
 * Each species' own model of its intensity, fitted by sums over panels, and its residuals. It is
 * plain Java, with no Spark, files or settings. {@code LayersTest} lists what it may import.
 */
@NullMarked
package org.coppice.calls.residual;

import org.jspecify.annotations.NullMarked;
