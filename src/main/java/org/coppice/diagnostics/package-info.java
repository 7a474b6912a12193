/**
 * Checks of a fitted Gibbs model: maps, AUC, residuals and envelopes. It is plain Java, with no
 * Spark, files or settings. {@code LayersTest} lists what it may import.
 */
@NullMarked
package org.coppice.diagnostics;

import org.jspecify.annotations.NullMarked;
