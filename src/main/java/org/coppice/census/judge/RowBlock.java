package org.coppice.census.judge;

import java.io.Serializable;
import java.util.Iterator;
import java.util.List;
import org.coppice.census.row.RowReader;
import org.coppice.census.row.TableRow;
import org.coppice.census.stem.Stem;
import org.coppice.census.stem.StemBatch;
import org.jspecify.annotations.Nullable;

/**
 * A batch of stems as it was read. The last of each task also carries the sample of the task's
 * rows, so that sampling needs no pass of its own.
 */
public record RowBlock(StemBatch stems, @Nullable RowSample sample) implements Serializable {
  /** Reads the rows, and samples the columns with these names. */
  public static Iterator<RowBlock> of(
      Iterator<TableRow> rows, List<RowReader> readers, List<String> watched) {
    RowSample sample = new RowSample(watched.size());
    RowSample.Source[] sources = new RowSample.Source[readers.size()];
    Iterator<StemBatch> batches =
        StemBatch.of(
            new Iterator<Stem>() {
              @Override
              public boolean hasNext() {
                return rows.hasNext();
              }

              @Override
              public Stem next() {
                TableRow next = rows.next();
                RowReader reader = readers.get(next.table());
                if (sources[next.table()] == null) {
                  sources[next.table()] = RowSample.Source.of(reader, watched);
                }
                Stem stem = reader.read(next.row(), next.passes());
                sample.offer(sources[next.table()], next.row(), stem);
                return stem;
              }
            });
    return new Iterator<>() {
      @Override
      public boolean hasNext() {
        return batches.hasNext();
      }

      @Override
      public RowBlock next() {
        StemBatch batch = batches.next();
        return new RowBlock(batch, batches.hasNext() ? null : sample);
      }
    };
  }
}
