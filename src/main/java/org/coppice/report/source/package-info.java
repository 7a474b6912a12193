/**
 * A run's folder as the report reads it: its tables, by group. {@code LayersTest} lists what it may
 * import.
 */
@NullMarked
package org.coppice.report.source;

import org.jspecify.annotations.NullMarked;
