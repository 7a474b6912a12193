package org.coppice.cox;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.coppice.base.BadInput;
import org.coppice.simulation.Mosaic;
import org.coppice.space.Box;
import org.coppice.space.Plot;
import org.coppice.space.Window;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.operation.overlayng.OverlayNG;
import org.locationtech.jts.operation.overlayng.OverlayNGRobust;

/**
 * A plot cut along the grid lines of all its covariates. Each is constant on each piece, so the
 * integral of equation 11 is a sum.
 *
 * @param region the part of the window in which every covariate has a value
 * @param areas of the pieces
 * @param values by covariate, then piece, less the centre
 * @param centres the middle of each covariate's span
 */
record Quadrature(Window region, double[] areas, double[][] values, double[] centres)
    implements Serializable {
  static Quadrature of(Plot plot) {
    Mosaic mosaic = new Mosaic(plot.window(), plot.covariates());
    double[] inside = mosaic.inside();
    List<double[]> maps = plot.covariates().stream().map(mosaic::values).toList();
    IntPredicate gap = piece -> maps.stream().anyMatch(map -> Double.isNaN(map[piece]));
    List<Box> gaps = new ArrayList<>();
    IntStream.range(0, inside.length)
        .filter(piece -> inside[piece] > 0)
        .filter(gap)
        .forEach(piece -> extend(gaps, mosaic.box(piece)));
    int[] kept =
        IntStream.range(0, inside.length)
            .filter(piece -> inside[piece] > 0)
            .filter(gap.negate())
            .toArray();
    double[][] values = maps.stream().map(map -> select(map, kept)).toArray(double[][]::new);
    return new Quadrature(
        without(plot.window(), gaps),
        select(inside, kept),
        values,
        Arrays.stream(values).mapToDouble(Quadrature::centre).toArray());
  }

  private static double[] select(double[] values, int[] kept) {
    return Arrays.stream(kept).mapToDouble(k -> values[k]).toArray();
  }

  /** The difference between a covariate's greatest and least value. */
  double span(int covariate) {
    return 2 * Arrays.stream(values[covariate]).max().orElse(0);
  }

  /** Subtracts the middle of the values' span, and returns it. */
  private static double centre(double[] values) {
    double middle =
        (Arrays.stream(values).min().orElse(0) + Arrays.stream(values).max().orElse(0)) / 2;
    Arrays.setAll(values, k -> values[k] - middle);
    return middle;
  }

  /** Adds a cell, joined to the last one if that is its left neighbour. */
  private static void extend(List<Box> runs, Box cell) {
    int last = runs.size() - 1;
    if (last >= 0 && runs.get(last).xmax() == cell.xmin() && runs.get(last).ymin() == cell.ymin()) {
      runs.set(last, runs.get(last).union(cell));
    } else {
      runs.add(cell);
    }
  }

  private static Window without(Window window, List<Box> gaps) {
    if (gaps.isEmpty()) {
      return window;
    }
    Geometry missing =
        OverlayNGRobust.union(gaps.stream().map(gap -> Window.of(gap).geometry()).toList());
    Geometry rest = OverlayNGRobust.overlay(window.geometry(), missing, OverlayNG.DIFFERENCE);
    if (rest.isEmpty()) {
      throw new BadInput(
          "No part of the window "
              + window.bounds()
              + " has a value of every covariate. Give maps that cover it.");
    }
    return Window.of(rest);
  }
}
