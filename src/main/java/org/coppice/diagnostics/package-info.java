/**
 * Checks of a fitted Gibbs model: maps, AUC, residuals and envelopes. It may use the layers below,
 * {@code summary} and {@code simulation}.
 */
@NullMarked
package org.coppice.diagnostics;

import org.jspecify.annotations.NullMarked;
