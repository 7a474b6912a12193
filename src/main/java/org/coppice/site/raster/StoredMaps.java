package org.coppice.site.raster;

import java.util.List;
import org.coppice.gis.Crs;
import org.jspecify.annotations.Nullable;

/**
 * The maps of one file, on one grid in the file's own coordinates.
 *
 * @param crs null if the file states none
 */
record StoredMaps(List<MapLayer> layers, @Nullable Crs crs) {}
