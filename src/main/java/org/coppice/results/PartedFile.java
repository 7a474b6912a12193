package org.coppice.results;

import java.io.IOException;
import java.io.OutputStream;
import org.coppice.storage.Storage;
import org.coppice.table.Table;

/**
 * A table's file that is stored as a folder of parts if it has many rows.
 *
 * @param whole its content as one file
 */
record PartedFile(Storage.Content whole, Table.Spread spread, ResultFolder.Format format)
    implements Storage.Content {
  @Override
  public void writeTo(OutputStream out) throws IOException {
    whole.writeTo(out);
  }
}
