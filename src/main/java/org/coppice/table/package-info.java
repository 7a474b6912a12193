/**
 * Text, xlsx and Parquet tables, in and out, and the matching of column names. {@code LayersTest}
 * lists what it may import.
 */
@NullMarked
package org.coppice.table;

import org.jspecify.annotations.NullMarked;
