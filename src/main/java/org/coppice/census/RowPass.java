package org.coppice.census;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.TaskContext;
import org.apache.spark.api.java.JavaPairRDD;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.util.TaskCompletionListener;
import org.coppice.census.judge.RowBlock;
import org.coppice.census.row.RowReader;
import org.coppice.census.row.SqlFilter;
import org.coppice.census.row.TableRow;
import org.coppice.cluster.Cluster;
import org.coppice.cluster.Parts;
import org.coppice.cluster.Shipping;
import org.coppice.storage.PortableStorage;
import org.coppice.storage.Storage;
import org.coppice.table.FileSplit;
import org.coppice.table.RawRow;
import org.jspecify.annotations.Nullable;
import scala.Tuple2;

/** One pass over all rows of a census, in the driver or on the executors. It may be repeated. */
@FunctionalInterface
interface RowPass {
  long LARGEST_PIECE = 16 << 20;

  /** The stems, with a sample of the columns of these names. */
  Parts<RowBlock> read(List<RowReader> readers, List<String> watched);

  static RowPass inDriver(List<FileSplit> tables, List<String[]> partitions, Storage storage) {
    return (readers, watched) -> {
      List<RowBlock> blocks = new ArrayList<>();
      for (FileSplit table : tables) {
        String[] cells = partitions.get(table.index());
        try (Stream<RawRow> rows = table.rows(storage)) {
          RowBlock.of(
                  rows.map(row -> new TableRow(table.index(), row.after(cells), true)).iterator(),
                  readers,
                  watched)
              .forEachRemaining(blocks::add);
        }
      }
      return Parts.inDriver(blocks);
    };
  }

  static RowPass inMemory(List<String[]> rows) {
    return (readers, watched) -> {
      List<RowBlock> blocks = new ArrayList<>();
      RowBlock.of(
              IntStream.range(0, rows.size())
                  .mapToObj(i -> new TableRow(0, new RawRow(i + 1L, rows.get(i)), true))
                  .iterator(),
              readers,
              watched)
          .forEachRemaining(blocks::add);
      return Parts.inDriver(blocks);
    };
  }

  static RowPass onExecutors(
      JavaPairRDD<Integer, RawRow> rows, @Nullable String filter, Cluster cluster) {
    return (readers, watched) -> {
      JavaRDD<TableRow> verdicts =
          filter == null
              ? rows.map(row -> new TableRow(row._1(), row._2(), true))
              : SqlFilter.apply(filter, rows, readers, cluster);
      return Parts.onExecutors(
              cluster, verdicts.mapPartitions(part -> RowBlock.of(part, readers, watched)))
          .cached();
    };
  }

  /** The rows of the tables, keyed by table, each after the cells of its partition. */
  static JavaPairRDD<Integer, RawRow> lines(
      List<FileSplit> tables,
      List<String[]> partitions,
      long driverBytes,
      Storage storage,
      Cluster cluster) {
    long pieceBytes = Math.max(1 << 10, Math.min(LARGEST_PIECE, driverBytes / 2));
    PortableStorage files = new PortableStorage(storage);
    List<FileSplit> cut =
        tables.stream()
            .flatMap(
                table ->
                    FileSplit.cut(
                        table.index(),
                        table.table(),
                        storage.size(table.table().member().path()),
                        pieceBytes)
                        .stream())
            .toList();
    List<Long> lines =
        cut.size() == tables.size()
            ? Collections.nCopies(cut.size(), Long.MAX_VALUE)
            : Shipping.parallelize(cluster.context(), cut, cut.size())
                .map(piece -> piece.lines(files.get()))
                .collect();
    List<FileSplit> pieces =
        IntStream.range(0, cut.size())
            .boxed()
            .collect(
                Collectors.groupingBy(k -> cut.get(k).index(), TreeMap::new, Collectors.toList()))
            .values()
            .stream()
            .flatMap(
                own ->
                    FileSplit.numbered(
                        own.stream().map(cut::get).toList(), own.stream().map(lines::get).toList())
                        .stream())
            .toList();
    return Shipping.parallelize(cluster.context(), pieces, pieces.size())
        .flatMapToPair(
            piece -> {
              Stream<RawRow> rows = piece.rows(files.get());
              TaskContext.get()
                  .addTaskCompletionListener((TaskCompletionListener) task -> rows.close());
              return rows.map(
                      row -> new Tuple2<>(piece.index(), row.after(partitions.get(piece.index()))))
                  .iterator();
            });
  }
}
