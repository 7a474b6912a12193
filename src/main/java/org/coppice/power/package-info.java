/**
 * The power of the cross-K test of independence (Rajala, Olhede and Murrell 2018). It may use
 * {@code base}, {@code space}, {@code simulation} and {@code summary}.
 */
@NullMarked
package org.coppice.power;

import org.jspecify.annotations.NullMarked;
