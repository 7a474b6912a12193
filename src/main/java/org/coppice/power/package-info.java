/**
 * The power of the cross-K test of independence (Rajala, Olhede and Murrell 2018). It may use
 * {@code base} and {@code space}.
 */
@NullMarked
package org.coppice.power;

import org.jspecify.annotations.NullMarked;
