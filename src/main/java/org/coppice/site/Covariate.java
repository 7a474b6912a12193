package org.coppice.site;

import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import org.apache.commons.math3.stat.descriptive.SummaryStatistics;
import org.coppice.space.Raster;
import org.coppice.space.Window;

/** A spatial covariate of the model: one raster for each plot. */
record Covariate(String name, List<Raster> rasters) {
  Covariate mapped(String newName, DoubleUnaryOperator change) {
    return new Covariate(
        newName,
        rasters.stream()
            .map(
                raster ->
                    new Raster(
                        raster.grid(),
                        Arrays.stream(raster.values())
                            .map(value -> Double.isNaN(value) ? value : change.applyAsDouble(value))
                            .toArray()))
            .toList());
  }

  /** Of its cells inside the windows. */
  SummaryStatistics statistics(List<Window> windows) {
    SummaryStatistics statistics = new SummaryStatistics();
    for (int plot = 0; plot < windows.size(); plot++) {
      Raster raster = rasters.get(plot);
      Coverage.eachCell(
          raster.grid(),
          windows.get(plot),
          (x, y) -> {
            if (!Double.isNaN(raster.at(x, y))) {
              statistics.addValue(raster.at(x, y));
            }
          });
    }
    return statistics;
  }

  /** With mean 0 and standard deviation 1 inside the windows. A constant one stays as it is. */
  Covariate standardised(List<Window> windows) {
    SummaryStatistics statistics = statistics(windows);
    double mean = statistics.getMean();
    double deviation = statistics.getStandardDeviation();
    return statistics.getMax() > statistics.getMin()
        ? mapped(name, value -> (value - mean) / deviation)
        : this;
  }
}
