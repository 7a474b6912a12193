/**
 * One row of a census table: which column is which, and the checks that need no other row. {@code
 * LayersTest} lists what it may import.
 */
@NullMarked
package org.coppice.census.row;

import org.jspecify.annotations.NullMarked;
