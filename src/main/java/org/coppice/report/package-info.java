/**
 * The report of a run: one HTML page and an SVG file for each figure. It is made only from the
 * run's folder, so it can be rebuilt at any time. Each section shows when its tables are there.
 * {@code LayersTest} lists what it may import.
 */
@NullMarked
package org.coppice.report;

import org.jspecify.annotations.NullMarked;
