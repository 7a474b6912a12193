package org.coppice.bench;

import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.coppice.base.MemorySums;
import org.coppice.gibbs.Model;
import org.coppice.gibbs.Potential;
import org.coppice.gibbs.Term;
import org.coppice.gibbs.design.DesignRows;
import org.coppice.linalg.VectorKernels;
import org.coppice.regression.Block;
import org.coppice.regression.Design;
import org.coppice.regression.GramMatrices;
import org.coppice.space.Box;
import org.coppice.space.Points;
import org.coppice.space.Window;
import org.coppice.space.tile.MemoryForest;
import org.coppice.space.tile.Tile;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Warmup;
import org.openjdk.jmh.runner.options.OptionsBuilder;

/** JMH times of the row, Gram and gradient kernels, for each entry or product. */
@State(Scope.Benchmark)
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.NANOSECONDS)
@Fork(1)
@Warmup(iterations = 4, time = 1)
@Measurement(iterations = 8, time = 1)
public class KernelsBenchmark implements Benchmark {
  private static final int SPECIES = 20;
  private static final int TREES = 4000;
  private static final int DUMMIES = 4 * TREES;
  private static final int WIDTH = 165;
  private static final int BLOCKS = 6;

  private final Random random = new Random(1);
  private final double[][] columns =
      Stream.generate(() -> random.doubles(Block.ROWS).toArray())
          .limit(WIDTH)
          .toArray(double[][]::new);
  private final double[] weights = random.doubles(WIDTH).toArray();
  private final int[][] all = {IntStream.range(0, WIDTH).toArray()};
  private final double[] positive = random.doubles(Block.ROWS).toArray();
  private final Design design =
      Design.of(
          new MemorySums<>(
              Collections.nCopies(
                  BLOCKS,
                  new Block(
                      0,
                      0,
                      new boolean[Block.ROWS],
                      positive,
                      positive,
                      positive,
                      new int[Block.ROWS],
                      columns)),
              false),
          all,
          WIDTH);
  private final Points dummies = uniform(DUMMIES);
  private MemoryForest forest;
  private Model model;

  @Override
  public void run(Bench bench) throws Exception {
    new org.openjdk.jmh.runner.Runner(new OptionsBuilder().include(getClass().getName()).build())
        .run();
  }

  /** At the density of the adults of Barro Colorado Island. */
  private Points uniform(int count) {
    Points.Builder points = new Points.Builder();
    IntStream.range(0, count)
        .forEach(
            i -> points.add(240 * random.nextDouble(), 240 * random.nextDouble(), i % SPECIES, 1));
    return points.build();
  }

  @Setup
  public void plant() {
    forest =
        MemoryForest.of(
            IntStream.range(10, 10 + SPECIES).mapToObj(String::valueOf).toList(),
            Window.of(new Box(0, 240, 0, 240)),
            uniform(TREES));
    model =
        new Model(
            List.of(
                Term.uniform(
                    "short", Potential.ShortRange.SQUARE_BUMP.of(10), 2, forest.community()),
                Term.uniform(
                    "medium", Potential.MediumRange.NORMAL.of(20, 40), 2, forest.community())),
            false,
            0);
  }

  @org.openjdk.jmh.annotations.Benchmark
  @OperationsPerInvocation((TREES + DUMMIES) * 2 * SPECIES)
  public List<Block> rowEntry() {
    return DesignRows.of(
        forest.community(),
        model,
        Tile.whole(0, forest.trees(0)),
        IntStream.range(0, TREES).toArray(),
        dummies,
        species -> 0);
  }

  @org.openjdk.jmh.annotations.Benchmark
  @OperationsPerInvocation(BLOCKS * Block.ROWS * WIDTH * (WIDTH + 1) / 2)
  public double[][] gramProduct() {
    return GramMatrices.over(design, all, block -> positive).of(0);
  }

  @org.openjdk.jmh.annotations.Benchmark
  @OperationsPerInvocation(Block.ROWS * WIDTH)
  public double[] gradientEntry() {
    double[] gradient = new double[WIDTH];
    VectorKernels.addDots(
        columns, VectorKernels.combine(columns, weights, 0, Block.ROWS), gradient);
    return gradient;
  }
}
