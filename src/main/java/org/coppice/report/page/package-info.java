/**
 * The parts from which sections are built: the page, maps, matrices and panels of estimates. {@code
 * LayersTest} lists what it may import.
 */
@NullMarked
package org.coppice.report.page;

import org.jspecify.annotations.NullMarked;
