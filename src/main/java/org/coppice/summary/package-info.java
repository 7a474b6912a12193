/**
 * Summary functions (K, L, pair correlation, G), global envelopes, and tests of every pair of
 * species. It may use {@code base} and {@code space}.
 */
@NullMarked
package org.coppice.summary;

import org.jspecify.annotations.NullMarked;
