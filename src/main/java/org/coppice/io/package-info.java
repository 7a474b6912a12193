/**
 * Census, raster and result files, on any Hadoop file system. It may use {@code cluster}, {@code
 * settings} and the plain packages.
 */
@NullMarked
package org.coppice.io;

import org.jspecify.annotations.NullMarked;
