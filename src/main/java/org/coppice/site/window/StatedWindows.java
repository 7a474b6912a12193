package org.coppice.site.window;

import java.util.Map;
import org.coppice.gis.Crs;
import org.coppice.space.Window;
import org.jspecify.annotations.Nullable;

/**
 * The windows of one source by the name of their plot, in the source's own coordinates.
 *
 * @param crs null if the source states none
 */
record StatedWindows(Map<String, Window> windows, @Nullable Crs crs) {}
