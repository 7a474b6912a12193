/**
 * The name and the typed columns of each result table, shared by the writers, the report and the
 * API. To add a column, add a line at the end of its table's class, set its value where the rows
 * are made, and list it in promised-names.txt. {@code LayersTest} lists what it may import.
 */
@NullMarked
package org.coppice.schema;

import org.jspecify.annotations.NullMarked;
