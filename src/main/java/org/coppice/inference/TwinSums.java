package org.coppice.inference;

import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.coppice.base.Accumulator;
import org.coppice.gibbs.DesignRows;
import org.coppice.gibbs.Dummies;
import org.coppice.gibbs.FittedModel;
import org.coppice.gibbs.Layout;
import org.coppice.gibbs.Reach;
import org.coppice.gibbs.Regression;
import org.coppice.regression.Block;
import org.coppice.regression.Grams;
import org.coppice.space.Plot;
import org.coppice.space.Points;
import org.coppice.space.Tile;

/**
 * Twice the variance that stratified dummies add to the score: the sum of e e', where e is the
 * difference of p t between a dummy and its twin (Baddeley et al. 2014, section 4). A point that is
 * not in the fit counts as 0.
 */
final class TwinSums implements Accumulator<Tile, TwinSums> {
  private static final long serialVersionUID = 1L;
  private final transient FittedModel fitted;
  private final transient Dummies dummies;
  private final transient Twins twins;
  private final transient int[][] columns;
  private final Grams total;

  private TwinSums(FittedModel fitted, Dummies dummies, Twins twins, int[][] columns) {
    this.fitted = fitted;
    this.dummies = dummies;
    this.twins = twins;
    this.columns = columns;
    total = new Grams(columns, block -> new double[block.rows()]);
  }

  static Grams of(Regression regression, double[] theta, Unknowns unknowns, Twins twins) {
    FittedModel fitted =
        new FittedModel(regression.forest().community(), regression.model(), theta);
    Dummies dummies = regression.dummies();
    return regression
        .forest()
        .fold(
            new Reach(regression.model(), twins.marks(), twins.margin()),
            () -> new TwinSums(fitted, dummies, twins, unknowns.columns()))
        .total;
  }

  @Override
  public void add(Tile tile) {
    Layout layout = fitted.layout();
    Plot plot = fitted.community().plots().get(tile.plot());
    int first = layout.stratum(tile.plot(), 0);
    Points.Builder locations = new Points.Builder();
    // For each location, twice the number of its pair within its species, plus 1 for a twin.
    IntStream.Builder numbers = IntStream.builder();
    int[] pairCounts = new int[layout.species().size()];
    for (int a = 0; a < pairCounts.length; a++) {
      if (columns[first + a].length > 0) {
        Twins.Pairs pairs = twins.in(tile.plot(), a, tile.core());
        pairCounts[a] = pairs.first().size();
        for (int k = 0; k < 2 * pairCounts[a]; k++) {
          Points draw = k % 2 == 0 ? pairs.first() : pairs.second();
          if (Regression.inFit(plot, fitted.model(), draw.x()[k / 2], draw.y()[k / 2])) {
            locations.add(draw, k / 2);
            numbers.add(k);
          }
        }
      }
    }
    int[] numberOf = numbers.build().toArray();
    DesignRows.of(
            fitted.community(),
            fitted.model(),
            tile,
            new int[0],
            locations.build(),
            a -> -Math.log(dummies.intensity(tile.plot(), a)))
        .stream()
        .collect(Collectors.groupingBy(Block::stratum))
        .forEach(
            (stratum, blocks) ->
                addStratum(stratum, blocks, numberOf, pairCounts[stratum - first]));
  }

  private void addStratum(int stratum, List<Block> blocks, int[] numberOf, int pairs) {
    int[] coefficients = fitted.layout().coefficients(stratum);
    double[][] differences = new double[columns[stratum].length][pairs];
    for (Block block : blocks) {
      double[] signed = block.predictor(fitted.theta(), coefficients);
      int[] numbers = Arrays.stream(block.source()).map(i -> numberOf[i]).toArray();
      Arrays.setAll(signed, i -> (numbers[i] % 2 == 0 ? 1 : -1) * Block.probability(signed[i]));
      for (int c = 0; c < differences.length; c++) {
        double[] column = block.columns()[columns[stratum][c]];
        for (int i = 0; i < signed.length; i++) {
          differences[c][numbers[i] / 2] += signed[i] * column[i];
        }
      }
    }
    total.add(stratum, differences, DoubleStream.generate(() -> 1).limit(pairs).toArray());
  }

  @Override
  public void merge(TwinSums later) {
    total.merge(later.total);
  }
}
