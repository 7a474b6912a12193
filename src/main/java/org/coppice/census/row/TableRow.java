package org.coppice.census.row;

import java.io.Serializable;
import org.coppice.table.RawRow;
import org.jspecify.annotations.Nullable;

/**
 * A row on its way to its {@link RowReader}.
 *
 * @param table the index of that reader
 * @param passes the verdict of the SQL filter, or null for unknown
 */
public record TableRow(int table, RawRow row, @Nullable Boolean passes) implements Serializable {}
