/**
 * The rows of a census as stems, kept or rejected, in the driver or on the executors, and their
 * counts. {@code LayersTest} lists what it may import.
 */
@NullMarked
package org.coppice.census.stem;

import org.jspecify.annotations.NullMarked;
