/**
 * The sections of the report. Each shows when its tables are there. {@code LayersTest} lists what
 * it may import.
 */
@NullMarked
package org.coppice.report.section;

import org.jspecify.annotations.NullMarked;
