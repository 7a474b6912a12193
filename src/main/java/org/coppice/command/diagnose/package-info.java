/**
 * The diagnose command: maps, AUC, residuals and envelopes of a saved fit. {@code LayersTest} lists
 * what it may import.
 */
@NullMarked
package org.coppice.command.diagnose;

import org.jspecify.annotations.NullMarked;
