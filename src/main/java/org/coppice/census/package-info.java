/**
 * From a table of rows to forests: reading, cleaning, placing trees in windows, and the tables that
 * show what was left out. {@code LayersTest} lists what it may import.
 */
@NullMarked
package org.coppice.census;

import org.jspecify.annotations.NullMarked;
