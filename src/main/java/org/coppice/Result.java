package org.coppice;

import java.util.ArrayList;
import java.util.List;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.coppice.base.BadInput;
import org.coppice.results.ResultFolder;
import org.coppice.results.RunCopy;
import org.coppice.table.Column;

/**
 * A finished run of any command: its tables, its printed summary and its files. It reads them from
 * the run's folder when asked.
 */
public class Result {
  final SparkSession spark;
  final ResultFolder results;

  Result(SparkSession spark, ResultFolder results) {
    results.record();
    this.spark = spark;
    this.results = results;
  }

  /** The names of the tables, such as {@code coefficients}. */
  public List<String> tables() {
    return List.copyOf(results.tables().keySet());
  }

  /**
   * A table, with the columns of its result file. Null is "not available". The executors read a
   * large one each time that it is used, so its folder must stay.
   */
  public Dataset<Row> table(String name) {
    List<Column> columns = results.tables().get(name);
    if (columns == null) {
      throw new BadInput(
          "This run has no table "
              + name
              + ". Its tables are "
              + String.join(", ", tables())
              + ".");
    }
    return TableFrames.of(spark, results, name, columns);
  }

  /** What the command line prints at the end, and then each warning. */
  public String summary() {
    List<String> lines = new ArrayList<>(results.summary());
    warnings().forEach(warning -> lines.add("warning: " + warning));
    return String.join("\n", lines);
  }

  /** What may change the conclusions, such as trees that were left out. */
  public List<String> warnings() {
    return results.warnings();
  }

  /** The run's files, as paths inside its folder. */
  public List<String> files() {
    return results.files();
  }

  /** The text of a file, such as {@code report.html}, {@code run.json} or a figure's SVG. */
  public String text(String file) {
    return results.storage().text(results.path() + "/" + file);
  }

  /**
   * Where the run is stored. Without {@link Coppice#out}, that is a temporary folder on the driver.
   */
  public String folder() {
    return results.path();
  }

  /**
   * Copies the run to a new or empty folder on any Hadoop file system. It appears whole or not at
   * all.
   */
  public void save(String folder) {
    save(folder, false);
  }

  /**
   * The same; with {@code overwrite}, an earlier run's files there are replaced and all others
   * stay.
   */
  public void save(String folder, boolean overwrite) {
    new RunCopy(results).to(folder, overwrite);
  }

  @Override
  public String toString() {
    return summary();
  }
}
