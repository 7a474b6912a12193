package org.coppice.ml;

import com.typesafe.config.ConfigUtil;
import java.io.IOException;
import java.util.Map;
import java.util.TreeMap;
import java.util.UUID;
import java.util.stream.Collectors;
import org.apache.spark.ml.Estimator;
import org.apache.spark.ml.param.Param;
import org.apache.spark.ml.param.ParamMap;
import org.apache.spark.ml.util.DefaultParamsReadable;
import org.apache.spark.ml.util.DefaultParamsWritable;
import org.apache.spark.ml.util.MLReader;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.types.StructType;
import org.coppice.Coppice;
import org.coppice.Fit;

/** Fits the Gibbs model to a DataFrame of trees, as {@link Coppice#fit(Dataset)} does. */
public final class GibbsEstimator extends Estimator<GibbsModel>
    implements GibbsParams, DefaultParamsWritable {
  private static final long serialVersionUID = 1L;

  private final String uid;

  /** An estimator with the default settings. */
  public GibbsEstimator() {
    this("gibbs_" + UUID.randomUUID().toString().substring(24));
  }

  /** The same with a given identifier, as Spark needs to copy and load a stage. */
  public GibbsEstimator(String uid) {
    this.uid = uid;
    setDefault(outputCol(), "intensity");
  }

  /** The reader of saved estimators. */
  public static MLReader<GibbsEstimator> read() {
    return new DefaultParamsReadable<GibbsEstimator>() {}.read();
  }

  /** Loads an estimator that {@code save} wrote. */
  public static GibbsEstimator load(String path) {
    return read().load(path);
  }

  /**
   * Saves the parameters. It is declared here because Py4J does not see an interface's default
   * methods.
   */
  @Override
  public void save(String path) throws IOException {
    write().save(path);
  }

  /** Sets {@link #xCol}. */
  public GibbsEstimator setXCol(String column) {
    return with(xCol(), column);
  }

  /** Sets {@link #yCol}. */
  public GibbsEstimator setYCol(String column) {
    return with(yCol(), column);
  }

  /** Sets {@link #speciesCol}. */
  public GibbsEstimator setSpeciesCol(String column) {
    return with(speciesCol(), column);
  }

  /** Sets {@link #markCol}. */
  public GibbsEstimator setMarkCol(String column) {
    return with(markCol(), column);
  }

  /** Sets {@link #plotCol}. */
  public GibbsEstimator setPlotCol(String column) {
    return with(plotCol(), column);
  }

  /** Sets {@link #outputCol}. */
  public GibbsEstimator setOutputCol(String column) {
    return with(outputCol(), column);
  }

  /** Sets {@link #settings}. */
  public GibbsEstimator setSettings(String hocon) {
    return with(settings(), hocon);
  }

  /** Sets {@link #window}. */
  public GibbsEstimator setWindow(String window) {
    return with(window(), window);
  }

  /** Sets {@link #radius}. */
  public GibbsEstimator setRadius(double radius) {
    return with(radius(), radius);
  }

  /** Sets {@link #saturation}. */
  public GibbsEstimator setSaturation(int saturation) {
    return with(saturation(), saturation);
  }

  /** Sets {@link #penalty}. */
  public GibbsEstimator setPenalty(String kind) {
    return with(penalty(), kind);
  }

  private <T> GibbsEstimator with(Param<T> param, T value) {
    set(param, value);
    return this;
  }

  @Override
  public GibbsModel fit(Dataset<?> trees) {
    transformSchema(trees.schema());
    Map<String, String> changed = new TreeMap<>();
    Roles.of(this)
        .forEach((role, column) -> changed.put("columns." + role, ConfigUtil.quoteString(column)));
    Map.<String, Param<?>>of(
            "window",
            window(),
            "model.short.radius",
            radius(),
            "model.saturation",
            saturation(),
            "penalty.kind",
            penalty())
        .forEach(
            (key, param) -> {
              if (isSet(param)) {
                Object value = getOrDefault(param);
                changed.put(
                    key,
                    value instanceof String text ? ConfigUtil.quoteString(text) : value.toString());
              }
            });
    Fit fit =
        Coppice.on(trees.sparkSession())
            .config(isSet(settings()) ? getOrDefault(settings()) : "")
            .config(
                changed.entrySet().stream().map(Object::toString).collect(Collectors.joining("\n")))
            .fit(trees.toDF());
    return copyValues(new GibbsModel(uid).holding(fit).setParent(this), ParamMap.empty());
  }

  @Override
  public StructType transformSchema(StructType schema) {
    return Roles.transformed(this, schema);
  }

  @Override
  public GibbsEstimator copy(ParamMap extra) {
    return copyValues(new GibbsEstimator(uid), extra);
  }

  @Override
  public String uid() {
    return uid;
  }
}
