package org.coppice.census.row;

import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.function.Function;
import org.apache.spark.api.java.JavaPairRDD;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.sql.AnalysisException;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.functions;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructType;
import org.coppice.base.Accumulator;
import org.coppice.base.BadInput;
import org.coppice.base.Wording;
import org.coppice.cluster.Cluster;
import org.coppice.cluster.Parts;
import org.coppice.table.ColumnRole;
import org.coppice.table.Decimals;
import org.coppice.table.RawRow;
import org.jspecify.annotations.Nullable;

/**
 * {@code prepare.filter}: Spark SQL judges each row. A column whose values are mostly numbers is a
 * DOUBLE, and any other a STRING; missing values are NULL.
 */
public final class SqlFilter {
  private static final String ANSI = "spark.sql.ansi.enabled";
  private static final String TIME_ZONE = "spark.sql.session.timeZone";

  private SqlFilter() {}

  /** The verdicts on rows that are keyed by the index of their reader. */
  public static JavaRDD<TableRow> apply(
      String condition,
      JavaPairRDD<Integer, RawRow> rows,
      List<RowReader> readers,
      Cluster cluster) {
    CensusColumns first = readers.get(0).columns();
    Set<String> seen = new HashSet<>();
    List<String> used =
        first.names().stream()
            .filter(
                name ->
                    Preparation.mentions(condition, name)
                        && seen.add(name.toLowerCase(Locale.ROOT)))
            .toList();
    int[][] at =
        readers.stream()
            .map(
                reader ->
                    used.stream()
                        .mapToInt(name -> ColumnRole.named(reader.columns().names(), name))
                        .toArray())
            .toArray(int[][]::new);
    long[] votes =
        Parts.onExecutors(cluster, rows.rdd().toJavaRDD())
            .fold(() -> new Votes(readers, at))
            .surplus;
    boolean[] numeric = new boolean[used.size()];
    StructType schema =
        new StructType()
            .add("coppice_table", DataTypes.IntegerType)
            .add("coppice_line", DataTypes.LongType)
            .add("coppice_cells", DataTypes.createArrayType(DataTypes.StringType));
    for (int k = 0; k < numeric.length; k++) {
      numeric[k] = votes[k] > 0 && at[0][k] != first.of(ColumnRole.SPECIES);
      schema = schema.add(used.get(k), numeric[k] ? DataTypes.DoubleType : DataTypes.StringType);
    }
    StructType judged = schema;
    JavaRDD<Row> typed =
        rows.map(row -> typed(row._1(), row._2(), readers.get(row._1()), at[row._1()], numeric));
    return withoutAnsi(
            cluster.session(),
            session -> judge(session.createDataFrame(typed, judged), condition, first).javaRDD())
        .map(
            row ->
                new TableRow(
                    row.getInt(0),
                    new RawRow(row.getLong(1), row.<String>getList(2).toArray(String[]::new)),
                    row.isNullAt(3) ? null : row.getBoolean(3)));
  }

  /**
   * In ANSI mode, Spark 4's default, a failed cast or a division by 0 stops the job. Without it the
   * value is NULL, so a filter means the same on every Spark. The user's session is not changed.
   */
  private static JavaRDD<Row> withoutAnsi(
      SparkSession session, Function<SparkSession, JavaRDD<Row>> query) {
    if (!Boolean.parseBoolean(session.conf().get(ANSI))) {
      return query.apply(session);
    }
    SparkSession lenient = session.newSession();
    lenient.conf().set(ANSI, false);
    lenient.conf().set(TIME_ZONE, session.conf().get(TIME_ZONE));
    // Spark's parser takes its settings from the thread's active session.
    SparkSession active = SparkSession.active();
    SparkSession.setActiveSession(lenient);
    try {
      return query.apply(lenient);
    } finally {
      SparkSession.setActiveSession(active);
    }
  }

  private static Row typed(
      int table, RawRow row, RowReader reader, int[] columns, boolean[] numeric) {
    @Nullable Object[] values = new Object[3 + columns.length];
    values[0] = table;
    values[1] = row.number();
    values[2] = row.cells();
    for (int k = 0; k < columns.length; k++) {
      if (numeric[k]) {
        double number = reader.number(row, columns[k]);
        values[3 + k] = Double.isNaN(number) ? null : number;
      } else {
        values[3 + k] = reader.textOrNull(row, columns[k]);
      }
    }
    return RowFactory.create(values);
  }

  private static Dataset<Row> judge(Dataset<Row> rows, String condition, CensusColumns columns) {
    try {
      // A WHERE clause refuses what is no condition on one row, such as a number or an aggregate.
      rows.filter(condition).schema();
      return rows.select(
          rows.col("coppice_table"),
          rows.col("coppice_line"),
          rows.col("coppice_cells"),
          functions.expr(condition));
    } catch (Exception e) {
      if (!(e instanceof AnalysisException refusal)) {
        throw e;
      }
      String cause =
          String.valueOf(refusal.getMessage())
              .lines()
              .filter(line -> !line.isBlank())
              .findFirst()
              .orElse("")
              .replaceFirst("^\\[[A-Z_.]+] ", "")
              .replaceFirst(" ?Did you mean.*|[.;]? ?(SQLSTATE|line \\d).*", "");
      throw new BadInput(
          "prepare.filter = "
              + Wording.quoted(condition)
              + " cannot be used: "
              + cause
              + " The columns are "
              + Wording.list(columns.names().stream().distinct().toList())
              + ". Write a Spark SQL condition, such as dbh >= 100 AND sp != 'unknown'.",
          e);
    }
  }

  /** For each column, its cells that are numbers less those that are other text. */
  private static final class Votes implements Accumulator<scala.Tuple2<Integer, RawRow>, Votes> {
    private static final long serialVersionUID = 1L;

    private final transient List<RowReader> readers;
    private final transient int[][] columns;
    private final long[] surplus;

    Votes(List<RowReader> readers, int[][] columns) {
      this.readers = readers;
      this.columns = columns;
      surplus = new long[columns[0].length];
    }

    @Override
    public void add(scala.Tuple2<Integer, RawRow> row) {
      RowReader reader = readers.get(row._1());
      for (int k = 0; k < surplus.length; k++) {
        int column = columns[row._1()][k];
        if (!Decimals.isMissing(reader.text(row._2(), column))) {
          surplus[k] += reader.isNumber(row._2(), column) ? 1 : -1;
        }
      }
    }

    @Override
    public void merge(Votes later) {
      Arrays.setAll(surplus, k -> surplus[k] + later.surplus[k]);
    }
  }
}
