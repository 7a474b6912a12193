/**
 * Coordinate reference systems, and the vector files of GIS programs: shapefiles, GeoPackages,
 * GeoJSON and KML. {@code LayersTest} lists what it may import.
 */
@NullMarked
package org.coppice.gis;

import org.jspecify.annotations.NullMarked;
