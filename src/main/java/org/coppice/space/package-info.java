/**
 * Windows, point sets, grids and rasters, on primitive arrays. It is plain Java, with no Spark,
 * files or settings. {@code LayersTest} lists what it may import.
 */
@NullMarked
package org.coppice.space;

import org.jspecify.annotations.NullMarked;
