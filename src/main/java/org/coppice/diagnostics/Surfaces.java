package org.coppice.diagnostics;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.coppice.base.Streams;
import org.coppice.base.Task;
import org.coppice.gibbs.CoefficientLayout;
import org.coppice.gibbs.FittedModel;
import org.coppice.gibbs.Model;
import org.coppice.gibbs.Potential;
import org.coppice.gibbs.Term;
import org.coppice.gibbs.design.DesignRows;
import org.coppice.gibbs.design.ExactBuffer;
import org.coppice.gibbs.design.Regression;
import org.coppice.regression.Block;
import org.coppice.space.Community;
import org.coppice.space.Plot;
import org.coppice.space.Points;
import org.coppice.space.Span;
import org.coppice.space.tile.Buffer;
import org.coppice.space.tile.Forest;
import org.coppice.space.tile.Tile;

/**
 * The evaluation of a model's conditional intensity over the tiles, at every cell and tree.
 *
 * @param marks for each species, the marks that cells take at random; empty for an unmarked model
 */
record Surfaces(
    FoldModels predictor, List<EvaluationGrid> canvases, Conditioning given, double[][] marks)
    implements Serializable {
  /** The most entries of rows that a task holds at once. */
  private static final int MAX_ENTRIES = 10_000_000;

  /**
   * For each species, its surface in each plot that has it: at the cells, and perhaps the trees.
   */
  List<List<Surface>> on(Forest forest, boolean atTrees) {
    Community community = forest.community();
    Map<Integer, List<Surface>> parts = new TreeMap<>();
    int plots = community.plots().size();
    forest
        .map(buffer(), tile -> in(tile, true, atTrees))
        .forEach(
            tile ->
                tile.forEach(
                    part ->
                        parts
                            .computeIfAbsent(
                                part.species() * plots + part.plot(), key -> new ArrayList<>())
                            .add(part)));
    List<List<Surface>> surfaces =
        Stream.<List<Surface>>generate(ArrayList::new).limit(community.speciesCount()).toList();
    parts.forEach(
        (key, own) -> surfaces.get(key / plots).add(Surface.concat(key % plots, key / plots, own)));
    return surfaces;
  }

  /** Hands over a summary of each surface at some trees, which is made in their tile. */
  <R> void atTrees(Forest forest, Task<Surface, R> summary, Consumer<R> results) {
    forest.<List<R>>forEach(
        buffer(),
        tile ->
            in(tile, false, true).stream()
                .collect(Collectors.groupingBy(Surface::species, TreeMap::new, Collectors.toList()))
                .entrySet()
                .stream()
                .map(
                    own -> summary.apply(Surface.concat(tile.plot(), own.getKey(), own.getValue())))
                .toList(),
        tile -> tile.forEach(results));
  }

  /**
   * Without its own species, no neighbour is saturated, so every tree within the potentials' reach
   * counts.
   */
  private Buffer buffer() {
    Model model = predictor.fitted().model();
    if (given == Conditioning.ALL) {
      return new ExactBuffer(
          model, Arrays.stream(marks).map(Span::of).reduce(Span.EMPTY, Span::union), 0);
    }
    return Buffer.of(
        model.marked()
            ? Double.POSITIVE_INFINITY
            : model.terms().stream()
                .flatMap(Term::allPotentials)
                .mapToDouble(Potential::far)
                .max()
                .orElse(0));
  }

  private List<Surface> in(Tile tile, boolean atCells, boolean atTrees) {
    FittedModel fitted = predictor.fitted();
    Plot plot = fitted.community().plots().get(tile.plot());
    EvaluationGrid canvas = canvases.get(tile.plot());
    Points trees = tile.trees();
    int[] own =
        IntStream.range(0, atTrees ? trees.size() : 0)
            .filter(
                i ->
                    tile.owns(i)
                        && Regression.inFit(plot, fitted.model(), trees.x()[i], trees.y()[i]))
            .toArray();
    int[] cells =
        atCells
            ? canvas.cells().filter(cell -> tile.owns(canvas.x()[cell], canvas.y()[cell])).toArray()
            : new int[0];
    int[] present =
        IntStream.range(0, plot.counts().length)
            .filter(species -> plot.counts()[species] > 0)
            .toArray();
    int most = Math.max(1, MAX_ENTRIES / fitted.layout().width());
    int together = given == Conditioning.OTHERS ? 1 : Math.max(1, most / Math.max(1, cells.length));
    List<Surface> parts = new ArrayList<>();
    for (int first = 0; first < present.length; first += together) {
      int[] species =
          Arrays.copyOfRange(present, first, Math.min(present.length, first + together));
      int[] theirs =
          Arrays.stream(own)
              .filter(i -> Arrays.binarySearch(species, trees.species()[i]) >= 0)
              .toArray();
      for (int from = 0; from == 0 || from < cells.length; from += most) {
        evaluate(
            tile,
            species,
            from == 0 ? theirs : new int[0],
            Arrays.copyOfRange(cells, from, Math.min(cells.length, from + most)),
            parts);
      }
    }
    return parts;
  }

  private void evaluate(Tile tile, int[] species, int[] trees, int[] cells, List<Surface> parts) {
    FittedModel fitted = predictor.fitted();
    Points places = places(tile.plot(), species, cells);
    Points all = tile.trees();
    List<Block> blocks =
        given == Conditioning.ALL
            ? DesignRows.of(fitted.community(), fitted.model(), tile, trees, places, s -> 0)
            : DesignRows.of(
                fitted.community(),
                fitted.model(),
                new Tile(
                    tile.plot(),
                    tile.core(),
                    all.filter(i -> all.species()[i] != species[0]),
                    tile.near()),
                new int[0],
                Points.concat(List.of(places, all.select(trees))),
                s -> 0);
    CoefficientLayout layout = fitted.layout();
    for (Block block : blocks) {
      int[] coefficients = layout.coefficients(block.stratum());
      int[] cell =
          IntStream.range(0, block.rows())
              .map(
                  row ->
                      block.isTree()[row] || block.source()[row] >= places.size()
                          ? -1
                          : cells[block.source()[row] % cells.length])
              .toArray();
      parts.add(
          new Surface(
              tile.plot(),
              layout.speciesOf(block.stratum()),
              cell,
              block.x(),
              block.y(),
              block.predictor(fitted.theta(), coefficients),
              heldOut(tile.plot(), block, coefficients)));
    }
  }

  private Points places(int plot, int[] species, int[] cells) {
    EvaluationGrid canvas = canvases.get(plot);
    Points.Builder places = new Points.Builder(species.length * cells.length);
    for (int s : species) {
      for (int cell : cells) {
        places.add(
            canvas.x()[cell],
            canvas.y()[cell],
            s,
            marks.length == 0
                ? 1
                : marks[s][Math.floorMod(Streams.of(cell).key(), marks[s].length)]);
      }
    }
    return places.build();
  }

  private double[] heldOut(int plot, Block block, int[] coefficients) {
    double[] values = new double[block.rows()];
    Arrays.fill(values, Double.NaN);
    int[] folds =
        IntStream.range(0, values.length)
            .map(row -> predictor.folds().at(plot, block.x()[row], block.y()[row]))
            .toArray();
    for (int fold = 0; fold < predictor.without().size(); fold++) {
      double[] theta = predictor.without().get(fold);
      if (theta.length > 0) {
        double[] all = block.predictor(theta, coefficients);
        for (int row = 0; row < values.length; row++) {
          values[row] = folds[row] == fold ? all[row] : values[row];
        }
      }
    }
    return values;
  }
}
