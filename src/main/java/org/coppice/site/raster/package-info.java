/**
 * Map files: GeoTIFF, ESRI ASCII grids and tables of cells. {@code LayersTest} lists what it may
 * import.
 */
@NullMarked
package org.coppice.site.raster;

import org.jspecify.annotations.NullMarked;
