package org.coppice.ml;

import org.apache.spark.ml.param.DoubleParam;
import org.apache.spark.ml.param.IntParam;
import org.apache.spark.ml.param.Param;
import org.apache.spark.ml.param.Params;

/**
 * The parameters of {@link GibbsEstimator} and {@link GibbsModel}. One that is unset leaves its
 * setting alone.
 */
public interface GibbsParams extends Params {
  /** The column of x coordinates. */
  default Param<String> xCol() {
    return new Param<>(uid(), "xCol", "the column of x coordinates");
  }

  /** The column of y coordinates. */
  default Param<String> yCol() {
    return new Param<>(uid(), "yCol", "the column of y coordinates");
  }

  /** The column of species. */
  default Param<String> speciesCol() {
    return new Param<>(uid(), "speciesCol", "the column of species");
  }

  /** The column of marks, for a marked model. */
  default Param<String> markCol() {
    return new Param<>(uid(), "markCol", "the column of marks");
  }

  /** The column of plots, for one model of several plots. */
  default Param<String> plotCol() {
    return new Param<>(uid(), "plotCol", "the column of plots");
  }

  /** The column that {@code transform} adds. The default is {@code intensity}. */
  default Param<String> outputCol() {
    return new Param<>(uid(), "outputCol", "the column for the conditional intensity");
  }

  /** Any settings, as HOCON. The other parameters win over them. */
  default Param<String> settings() {
    return new Param<>(uid(), "settings", "any settings, as HOCON");
  }

  /** The setting {@code window}. */
  default Param<String> window() {
    return new Param<>(uid(), "window", "xmin,xmax,ymin,ymax, WKT or a file");
  }

  /** The setting {@code model.short.radius}. */
  default DoubleParam radius() {
    return new DoubleParam(uid(), "radius", "the radius of the short range");
  }

  /** The setting {@code model.saturation}. */
  default IntParam saturation() {
    return new IntParam(uid(), "saturation", "how many neighbours of each species count");
  }

  /** The setting {@code penalty.kind}. */
  default Param<String> penalty() {
    return new Param<>(uid(), "penalty", "none, lasso, group_lasso or auto");
  }
}
