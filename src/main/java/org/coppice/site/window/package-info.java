/**
 * Window files: outlines as WKT, GIS layers or tables of corners. {@code LayersTest} lists what it
 * may import.
 */
@NullMarked
package org.coppice.site.window;

import org.jspecify.annotations.NullMarked;
