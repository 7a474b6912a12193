package org.coppice;

import java.util.Map;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.coppice.command.fit.IntensityColumn;
import org.coppice.results.ResultFolder;
import org.coppice.schema.FitSchemas.Coefficients;
import org.coppice.schema.FitSchemas.Interactions;
import org.coppice.schema.FitSchemas.PathSteps;

/** A fitted Gibbs model. {@link Coppice#load} brings back one that was saved. */
public final class Fit extends Result {
  Fit(SparkSession spark, ResultFolder results) {
    super(spark, results);
  }

  /** A row for each pair of species: {@code species, other, selected, sign, p, q} and more. */
  public Dataset<Row> interactions() {
    return table(Interactions.TABLE.name());
  }

  /**
   * A row for each coefficient: {@code term, species, other, estimate, se, lower, upper} and more.
   */
  public Dataset<Row> coefficients() {
    return table(Coefficients.TABLE.name());
  }

  /**
   * The locations with one more column, {@code intensity}: the conditional intensity of that
   * species there, per unit area, given the fitted trees. At a fitted tree it is given all the
   * others. It is null outside the window and for a species that was not fitted.
   *
   * @param locations {@code x, y, species}; then {@code mark}, {@code plot} and the column of
   *     {@code by}, if the fit used them
   */
  public Dataset<Row> intensity(Dataset<Row> locations) {
    return IntensityColumn.add(results, locations, Map.of(), "intensity");
  }

  /** A row for each penalty on the path, of which one is {@code chosen}. */
  public Dataset<Row> path() {
    return table(PathSteps.TABLE.name());
  }
}
