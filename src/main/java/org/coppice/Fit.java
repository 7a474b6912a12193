package org.coppice;

import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.coppice.io.ResultFolder;

/** A fitted Gibbs model. {@link Coppice#load} brings back one that was saved. */
public final class Fit extends Result {
  Fit(SparkSession spark, ResultFolder results) {
    super(spark, results);
  }

  /** A row for each pair of species: {@code species, other, selected, sign, p, q} and more. */
  public Dataset<Row> interactions() {
    return table("interactions");
  }

  /**
   * A row for each coefficient: {@code term, species, other, estimate, se, lower, upper} and more.
   */
  public Dataset<Row> coefficients() {
    return table("coefficients");
  }

  /** A row for each penalty on the path, of which one is {@code chosen}. */
  public Dataset<Row> path() {
    return table("path");
  }
}
