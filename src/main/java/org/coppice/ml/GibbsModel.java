package org.coppice.ml;

import java.io.IOException;
import java.util.Objects;
import org.apache.spark.ml.Model;
import org.apache.spark.ml.param.ParamMap;
import org.apache.spark.ml.util.DefaultParamsReadable;
import org.apache.spark.ml.util.DefaultParamsWritable;
import org.apache.spark.ml.util.MLReader;
import org.apache.spark.ml.util.MLWriter;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.types.StructType;
import org.coppice.Coppice;
import org.coppice.Fit;
import org.coppice.cluster.Sessions;
import org.coppice.command.fit.IntensityColumn;
import org.coppice.results.ResultFolder;
import org.coppice.storage.Storage;
import org.jspecify.annotations.Nullable;

/**
 * A fitted Gibbs model. {@link #transform} adds its conditional intensity at any locations, as
 * {@link Fit#intensity} does.
 */
public final class GibbsModel extends Model<GibbsModel>
    implements GibbsParams, DefaultParamsWritable {
  private static final long serialVersionUID = 1L;

  /** Beside Spark's metadata, a saved model holds an ordinary folder of results. */
  private static final String FIT = "/fit";

  private final String uid;
  private transient @Nullable Fit fit;

  /**
   * For Spark, which needs it to load a stage. Models come from {@link GibbsEstimator#fit} and
   * {@link #load}.
   */
  public GibbsModel(String uid) {
    this.uid = uid;
    setDefault(outputCol(), "intensity");
  }

  GibbsModel holding(Fit fitted) {
    fit = fitted;
    return this;
  }

  /** The tables, summary and report of the fit. */
  public Fit result() {
    return Objects.requireNonNull(
        fit, "This model has no fit. Get one from GibbsEstimator.fit or GibbsModel.load.");
  }

  /** Sets {@link #outputCol}. */
  public GibbsModel setOutputCol(String column) {
    set(outputCol(), column);
    return this;
  }

  @Override
  public Dataset<Row> transform(Dataset<?> locations) {
    transformSchema(locations.schema());
    return IntensityColumn.add(
        new ResultFolder(Storage.of(locations.sparkSession()), result().folder()),
        locations.toDF(),
        Roles.of(this),
        getOrDefault(outputCol()));
  }

  @Override
  public StructType transformSchema(StructType schema) {
    return Roles.transformed(this, schema);
  }

  @Override
  public GibbsModel copy(ParamMap extra) {
    return copyValues(new GibbsModel(uid).holding(result()).setParent(parent()), extra);
  }

  @Override
  public String uid() {
    return uid;
  }

  @Override
  public MLWriter write() {
    MLWriter parameters = DefaultParamsWritable.super.write();
    return new MLWriter() {
      @Override
      public void saveImpl(String path) {
        parameters.session(sparkSession()).saveImpl(path);
        result().save(path + FIT);
      }
    };
  }

  /**
   * Saves the parameters and the fit. It is declared here because Py4J does not see an interface's
   * default methods.
   */
  @Override
  public void save(String path) throws IOException {
    write().save(path);
  }

  /** The reader of saved models. */
  public static MLReader<GibbsModel> read() {
    return new MLReader<>() {
      @Override
      public GibbsModel load(String path) {
        Coppice coppice = Coppice.on(sparkSession());
        // Spark empties a path before it overwrites it, so the model must not depend on this one.
        String copy = Sessions.scratchFolder();
        coppice.load(path + FIT).save(copy);
        return new DefaultParamsReadable<GibbsModel>() {}.read()
            .session(sparkSession())
            .load(path)
            .holding(coppice.load(copy));
      }
    };
  }

  /** Loads a model that {@code save} wrote. */
  public static GibbsModel load(String path) {
    return read().load(path);
  }
}
