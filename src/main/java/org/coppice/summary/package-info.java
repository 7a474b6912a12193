/**
 * Summary functions (K, L, pair correlation, G), global envelopes, and tests of every pair of
 * species. It may use {@code base}, {@code space} and {@code power}.
 */
@NullMarked
package org.coppice.summary;

import org.jspecify.annotations.NullMarked;
