/**
 * Figures as plain descriptions. The page's script draws a description with Observable Plot, and
 * {@link org.coppice.report.figure.Svg} writes the same one as a file. Nothing here knows the
 * tables. {@code LayersTest} lists what it may import.
 */
@NullMarked
package org.coppice.report.figure;

import org.jspecify.annotations.NullMarked;
