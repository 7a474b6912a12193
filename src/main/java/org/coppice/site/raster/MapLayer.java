package org.coppice.site.raster;

import java.util.List;
import org.coppice.space.Raster;

/**
 * One map in a covariate's file.
 *
 * @param classes the names of a categorical map's classes, which its values index; else empty
 * @param registration where the file puts each value in its cell, for the user
 */
public record MapLayer(String name, Raster raster, List<String> classes, String registration) {}
