/**
 * Judges the columns of a census by their values, from a sample of its rows. {@code LayersTest}
 * lists what it may import.
 */
@NullMarked
package org.coppice.census.judge;

import org.jspecify.annotations.NullMarked;
