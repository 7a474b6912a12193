/**
 * The public API. {@link org.coppice.Coppice} is where it starts. Only this package and {@code
 * org.coppice.ml} are public: all others may change in any release.
 */
@NullMarked
package org.coppice;

import org.jspecify.annotations.NullMarked;
