package org.coppice.census;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.TaskContext;
import org.apache.spark.api.java.JavaPairRDD;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.util.SerializableConfiguration;
import org.apache.spark.util.TaskCompletionListener;
import org.coppice.base.BadInput;
import org.coppice.base.Progress;
import org.coppice.base.Wording;
import org.coppice.census.row.CensusColumns;
import org.coppice.census.row.Frames;
import org.coppice.census.row.Preparation;
import org.coppice.census.row.RowReader;
import org.coppice.census.row.SpeciesTable;
import org.coppice.census.row.SqlFilter;
import org.coppice.census.stem.CensusTally;
import org.coppice.census.stem.Stem;
import org.coppice.census.stem.StemBatch;
import org.coppice.census.stem.Stems;
import org.coppice.cluster.Cluster;
import org.coppice.cluster.Parts;
import org.coppice.settings.Settings;
import org.coppice.storage.InputFile;
import org.coppice.storage.InputLimits;
import org.coppice.storage.Storage;
import org.coppice.table.ColumnRole;
import org.coppice.table.Decimals;
import org.coppice.table.FileSplit;
import org.coppice.table.RawRow;
import org.coppice.table.SavedTable;
import org.coppice.table.TableDialect;
import org.jspecify.annotations.Nullable;
import scala.Tuple2;

/**
 * Reads a census's rows: in the driver, without Spark, if its files are small and there is no SQL
 * filter, and else on the executors.
 */
final class CensusRows {
  private static final long LARGEST_PIECE = 16 << 20;

  /** What a row costs in the driver, for a census whose size in bytes is not known. */
  private static final int BYTES_PER_ROW = 32;

  private static final int BATCHES_PER_PARTITION = 16;

  private final CensusColumns.Finder finder;
  private final Preparation preparation;
  private final TableDialect reading;
  private final @Nullable Decimals decimals;
  private final long driverBytes;

  /**
   * A census as it was read.
   *
   * @param label its name in messages
   * @param columns those of its first table
   * @param survey the counts of its rows
   */
  record Read(
      String label,
      int files,
      CensusColumns columns,
      SpeciesTable speciesTable,
      Stems stems,
      CensusTally survey) {}

  private enum Mark {
    POINT,
    COMMA
  }

  CensusRows(Settings settings, CensusColumns.Finder finder, Preparation preparation) {
    this.finder = finder;
    this.preparation = preparation;
    reading = TableDialect.of(settings);
    decimals =
        settings.is("input.decimal", "auto")
            ? null
            : Decimals.valueOf(settings.choice("input.decimal", Mark.class, "auto").name());
    driverBytes = (long) (settings.number("input.driver_megabytes", 0, 1e4) * 1e6);
  }

  Read read(Input input, Storage storage, Cluster cluster, Progress progress) {
    if (input instanceof Input.Frame frame) {
      return frame("The DataFrame", frame.trees(), List.of(), storage, cluster, progress);
    }
    if (!(input instanceof Input.Stored stored)) {
      throw new BadInput("No census file was given. Name one after the command.");
    }
    storage.declare(stored.path());
    List<String> files =
        storage.exists(stored.path()) && !storage.isFolder(stored.path())
            ? List.of(stored.path())
            : storage.files(stored.path());
    if (files.isEmpty()) {
      throw new BadInput(stored.path() + " is a folder with no files. Name the census file.");
    }
    if (InputFile.format(storage.forgetful(), files.get(0)) != InputFile.Format.PARQUET) {
      return files(stored.path(), files, storage, cluster, progress);
    }
    Dataset<Row> frame = Frames.parquet(cluster, storage, stored.path(), files);
    try {
      return frame(stored.path(), frame, files, storage, cluster, progress);
    } catch (Exception e) {
      for (Throwable cause = e; cause != null; cause = cause.getCause()) {
        if (cause.getClass().getName().contains("parquet")
            || String.valueOf(cause.getMessage()).contains("PageHeader")) {
          throw new BadInput(
              stored.path() + " is a damaged Parquet file. Copy or save it again.", e);
        }
      }
      throw e;
    }
  }

  private Read frame(
      String label,
      Dataset<Row> frame,
      List<String> files,
      Storage storage,
      Cluster cluster,
      Progress progress) {
    List<String> header = List.of(frame.columns());
    if (header.isEmpty()) {
      throw new BadInput(label + " has no columns. Give one with x, y and species.");
    }
    SpeciesTable species = speciesTable(header, storage);
    CensusColumns columns = finder.find(label, header, species.header());
    describe(label, columns, progress);
    // The parts that Spark writes are one table, unless the settings tell them apart.
    List<String> apart =
        Frames.uses(columns, columns.own(), preparation.filter()) ? files : List.of();
    List<RowReader> readers =
        (apart.isEmpty()
                ? Stream.of("")
                : apart.stream().map(file -> file.substring(sharedFolder(files))))
            .map(
                file ->
                    new RowReader(
                        label,
                        file,
                        columns,
                        Objects.requireNonNullElse(decimals, Decimals.UNKNOWN).typed(),
                        false,
                        preparation,
                        species))
            .toList();
    return surveyed(
        label,
        readers.size(),
        columns,
        species,
        onExecutors(Frames.rows(frame, apart, columns, preparation.filter()), readers, cluster));
  }

  private Read files(
      String path, List<String> files, Storage storage, Cluster cluster, Progress progress) {
    Storage quiet = storage.forgetful();
    List<FileSplit> wholes = new ArrayList<>();
    List<RowReader> readers = new ArrayList<>();
    SpeciesTable species = SpeciesTable.NONE;
    long bytes = 0;
    for (String file : files) {
      SavedTable table = SavedTable.at(quiet, file, reading, finder::known, finder::hasCoordinates);
      species = readers.isEmpty() ? speciesTable(table.heading().names(), storage) : species;
      RowReader reader =
          reader(table, file.substring(sharedFolder(files)), species, files.size() > 1);
      if (readers.isEmpty()) {
        describe(
            table.describe()
                + (files.size() > 1
                    ? ", and " + Wording.count(files.size() - 1L, "more file")
                    : ""),
            reader.columns(),
            progress);
        CensusChecks.epithets(table, reader, progress);
        CensusChecks.quadrats(table, reader, progress);
      } else if (!reader
          .columns()
          .roles()
          .keySet()
          .equals(readers.get(0).columns().roles().keySet())) {
        throw new BadInput(
            table.label()
                + " has columns for "
                + Wording.list(reader.columns().chosen().keySet())
                + ", and "
                + files.get(0)
                + " for "
                + Wording.list(readers.get(0).columns().chosen().keySet())
                + ". Give files of one layout, for example by a wildcard.");
      }
      wholes.add(FileSplit.whole(readers.size(), table));
      readers.add(reader);
      bytes += bytes > driverBytes ? 0 : table.member().size(quiet, driverBytes);
    }
    Parts<StemBatch> batches =
        bytes <= driverBytes && preparation.filter() == null
            ? inDriver(wholes, readers, quiet)
            : onExecutors(lines(wholes, quiet, cluster), readers, cluster);
    return surveyed(path, files.size(), readers.get(0).columns(), species, batches);
  }

  /** The length of the folder that all the files are in. */
  private static int sharedFolder(List<String> files) {
    return org.apache.commons.lang3.StringUtils.getCommonPrefix(files.toArray(String[]::new))
            .lastIndexOf('/')
        + 1;
  }

  private RowReader reader(SavedTable table, String file, SpeciesTable species, boolean several) {
    CensusColumns columns;
    try {
      columns = finder.find(table.label(), table.heading().names(), species.header());
    } catch (BadInput e) {
      throw several
          ? new BadInput(
              e.getMessage()
                  + " If this file is no part of the census, name the others by a wildcard in quotes.",
              e)
          : e;
    }
    Decimals marks =
        decimals != null
            ? decimals
            : table.decimals(
                columns.x(),
                columns.y(),
                columns.of(ColumnRole.DIAMETER),
                columns.of(ColumnRole.MARK));
    return new RowReader(
        table.label(),
        file,
        columns,
        table.separator() == null ? marks.typed() : marks,
        table.separator() == TableDialect.Separator.SPACE,
        preparation,
        species);
  }

  private SpeciesTable speciesTable(List<String> header, Storage storage) {
    String path = preparation.speciesTable();
    return path == null
        ? SpeciesTable.NONE
        : SpeciesTable.read(
            storage, path, finder.speciesName(header), preparation, reading.limits());
  }

  private void describe(String source, CensusColumns columns, Progress progress) {
    progress.note(
        "Reading "
            + source.replaceFirst("^The ", "the ")
            + ". Columns: "
            + Wording.list(
                columns.chosen().entrySet().stream()
                    .map(each -> each.getKey() + " = " + each.getValue())
                    .toList())
            + ".");
    finder
        .overlookedStatus(columns)
        .ifPresent(
            name ->
                progress.warn(
                    "All rows are taken for living trees, though there is a column "
                        + Wording.brief(name)
                        + ". If it marks the dead, name it in columns.status; if not, set that to none."));
  }

  private static Parts<StemBatch> inDriver(
      List<FileSplit> tables, List<RowReader> readers, Storage storage) {
    List<StemBatch> batches = new ArrayList<>();
    for (FileSplit table : tables) {
      try (Stream<RawRow> rows = table.rows(storage)) {
        StemBatch.of(rows.map(row -> readers.get(table.index()).read(row, true)).iterator())
            .forEachRemaining(batches::add);
      }
    }
    return Parts.inDriver(batches);
  }

  /** The rows of the tables, keyed by table. */
  private JavaPairRDD<Integer, RawRow> lines(
      List<FileSplit> tables, Storage storage, Cluster cluster) {
    long pieceBytes = Math.max(1 << 10, Math.min(LARGEST_PIECE, driverBytes / 2));
    SerializableConfiguration files = new SerializableConfiguration(storage.configuration());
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
            : cluster
                .context()
                .parallelize(cut, cut.size())
                .map(piece -> piece.lines(new Storage(files.value()).forgetful()))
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
    return cluster
        .context()
        .parallelize(pieces, pieces.size())
        .flatMapToPair(
            piece -> {
              Stream<RawRow> rows = piece.rows(new Storage(files.value()).forgetful());
              TaskContext.get()
                  .addTaskCompletionListener((TaskCompletionListener) task -> rows.close());
              return rows.map(row -> new Tuple2<>(piece.index(), row)).iterator();
            });
  }

  private Parts<StemBatch> onExecutors(
      JavaPairRDD<Integer, RawRow> rows, List<RowReader> readers, Cluster cluster) {
    String filter = preparation.filter();
    JavaRDD<Stem> stems =
        filter == null
            ? rows.map(row -> readers.get(row._1()).read(row._2(), true))
            : SqlFilter.apply(filter, rows, readers, cluster);
    return Parts.onExecutors(cluster, stems.mapPartitions(part -> StemBatch.of(part))).cached();
  }

  /** Counts the rows, and brings them to the driver if they turn out to be few. */
  private Read surveyed(
      String label,
      int files,
      CensusColumns columns,
      SpeciesTable species,
      Parts<StemBatch> batches) {
    InputLimits limits = reading.limits();
    CensusTally survey = new Stems(batches, 0).fold(() -> new CensusTally(label, limits));
    Parts<StemBatch> placed =
        survey.rows() * BYTES_PER_ROW <= driverBytes
            ? Parts.inDriver(batches.stream().toList())
            : batches.spread(BATCHES_PER_PARTITION);
    return new Read(label, files, columns, species, new Stems(placed, survey.rows()), survey);
  }
}
