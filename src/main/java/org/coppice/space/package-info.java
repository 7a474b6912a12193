/**
 * Windows, point sets, rasters, spatial indexes and tiles. Plain Java on primitive arrays; it may
 * use {@code base}.
 */
@NullMarked
package org.coppice.space;

import org.jspecify.annotations.NullMarked;
