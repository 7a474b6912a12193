package org.coppice.gibbs.design;

import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.coppice.base.Interruption;
import org.coppice.gibbs.CoefficientLayout;
import org.coppice.gibbs.FittedModel;
import org.coppice.gibbs.Model;
import org.coppice.gibbs.Term;
import org.coppice.regression.Block;
import org.coppice.simd.BatchKernels;
import org.coppice.space.Box;
import org.coppice.space.Community;
import org.coppice.space.Plot;
import org.coppice.space.Points;
import org.coppice.space.index.KdTree;
import org.coppice.space.tile.Tile;
import org.jspecify.annotations.Nullable;

/**
 * The rows of the design matrix for the points of one tile: t(u) = V(X with u) - V(X without u)
 * (Flint et al. 2022, section 3). An entry has a forward part, the point's own statistic, and a
 * reverse part, what its neighbours' statistics gain. Nothing is truncated, provided that the tile
 * has the buffer of {@link ExactBuffer}.
 */
public final class DesignRows {
  /** No kernels take fewer points together, and the order of rows does not depend on them. */
  private static final int SCATTER_LEAF = 16;

  /** With fewer trees times species, the rows are done before the JIT has compiled the vectors. */
  private static final long WORTH_VECTORS = 50_000;

  private final Model model;
  private final CoefficientLayout layout;
  private final Plot plot;
  private final Tile tile;
  private final int speciesCount;
  private final BatchKernels kernels;
  private final @Nullable Instruments instruments;

  /** Where each species starts among the tile's trees, and last their number. */
  private final int[] firstTree;

  /** The trees that get rows, and then the locations. */
  private final Points points;

  private final int treeRows;

  /** For each of the points, the tree that it is, or -1. */
  private final int[] self;

  /** Species a's trees at 2a and its locations at 2a + 1. Its rows are in this order. */
  private final KdTree[] parts;

  /** For each species, its blocks. */
  private final Block[][] blocks;

  /**
   * The rows of some of the tile's own trees and of some locations in its core, in blocks.
   *
   * @param trees indexes into the tile's trees
   * @param locations points that are not trees, such as dummies or the cells of a map
   * @param offset for a species, the offset of its blocks
   */
  public static List<Block> of(
      Community community,
      Model model,
      Tile tile,
      int[] trees,
      Points locations,
      IntToDoubleFunction offset) {
    return of(community, model, tile, trees, locations, offset, null);
  }

  /** The same, with the codes of the instruments if there are any. */
  static List<Block> of(
      Community community,
      Model model,
      Tile tile,
      int[] trees,
      Points locations,
      IntToDoubleFunction offset,
      @Nullable Instruments instruments) {
    return of(community, model, tile, trees, locations, offset, instruments, kernels(community));
  }

  /** The kernels that compute this community's rows in this JVM. All give the same rows. */
  public static BatchKernels kernels(Community community) {
    return community.trees() * community.speciesCount() < WORTH_VECTORS
        ? BatchKernels.plain()
        : BatchKernels.fastest();
  }

  static List<Block> of(
      Community community,
      Model model,
      Tile tile,
      int[] trees,
      Points locations,
      IntToDoubleFunction offset,
      @Nullable Instruments instruments,
      BatchKernels kernels) {
    DesignRows rows =
        new DesignRows(community, model, tile, trees, locations, offset, instruments, kernels);
    if (instruments != null) {
      instruments.countOwnNeighbours(tile.trees(), rows.blocks);
      instruments.measureEdge(rows.plot.window(), rows.all());
    }
    if (rows.points.size() > 0 && !model.terms().isEmpty()) {
      ForwardStatistic forward = new ForwardStatistic(model, tile.trees(), kernels);
      rows.addForward(forward);
      if (instruments != null) {
        rows.all().forEach(instruments::keepForward);
      }
      rows.addReverse(forward);
    }
    return rows.all();
  }

  private List<Block> all() {
    return Arrays.stream(blocks).flatMap(Arrays::stream).toList();
  }

  /** The logarithm of the conditional intensity at each of some locations in the tile's core. */
  public static double[] logIntensity(FittedModel fitted, Tile tile, Points locations) {
    double[] values = new double[locations.size()];
    CoefficientLayout layout = fitted.layout();
    for (Block block :
        of(fitted.community(), fitted.model(), tile, new int[0], locations, species -> 0)) {
      double[] predictor = block.predictor(fitted.theta(), layout.coefficients(block.stratum()));
      for (int i = 0; i < block.rows(); i++) {
        values[block.source()[i]] = predictor[i];
      }
    }
    return values;
  }

  private DesignRows(
      Community community,
      Model model,
      Tile tile,
      int[] trees,
      Points locations,
      IntToDoubleFunction offset,
      @Nullable Instruments instruments,
      BatchKernels kernels) {
    this.kernels = kernels;
    this.model = model;
    this.instruments = instruments;
    this.tile = tile;
    layout = CoefficientLayout.of(community, model);
    plot = community.plots().get(tile.plot());
    speciesCount = community.speciesCount();
    firstTree = starts(tile.trees().counts(speciesCount));
    points = Points.concat(List.of(tile.trees().select(trees), locations));
    treeRows = trees.length;
    self = Arrays.copyOf(trees, points.size());
    Arrays.fill(self, treeRows, self.length, -1);
    parts = parts(points, treeRows);
    blocks = new Block[speciesCount][];
    for (int a = 0; a < speciesCount; a++) {
      int[] rows =
          IntStream.concat(
                  Arrays.stream(parts[2 * a].indexes()), Arrays.stream(parts[2 * a + 1].indexes()))
              .toArray();
      blocks[a] = new Block[(rows.length + Block.ROWS - 1) / Block.ROWS];
      for (int k = 0; k < blocks[a].length; k++) {
        blocks[a][k] =
            block(
                a,
                Arrays.copyOfRange(
                    rows, k * Block.ROWS, Math.min(rows.length, (k + 1) * Block.ROWS)),
                offset.applyAsDouble(a));
      }
    }
  }

  private static int[] starts(int[] counts) {
    int[] starts = new int[counts.length + 1];
    for (int s = 0; s < counts.length; s++) {
      starts[s + 1] = starts[s] + counts[s];
    }
    return starts;
  }

  private KdTree[] parts(Points all, int trees) {
    IntStream.Builder[] members =
        Stream.generate(IntStream::builder)
            .limit(2L * speciesCount)
            .toArray(IntStream.Builder[]::new);
    for (int i = 0; i < all.size(); i++) {
      members[2 * all.species()[i] + (i < trees ? 0 : 1)].add(i);
    }
    return Arrays.stream(members)
        .map(part -> new KdTree(all, part.build().toArray(), SCATTER_LEAF))
        .toArray(KdTree[]::new);
  }

  /** A block with its intercept and covariates filled in. */
  private Block block(int species, int[] rows, double offset) {
    Points own = points.select(rows);
    boolean[] isTree = new boolean[rows.length];
    int[] source = new int[rows.length];
    double[][] columns = new double[layout.width()][rows.length];
    for (int i = 0; i < rows.length; i++) {
      isTree[i] = rows[i] < treeRows;
      source[i] = isTree[i] ? self[rows[i]] : rows[i] - treeRows;
      columns[0][i] = 1;
      for (int c = 0; c < plot.covariates().size(); c++) {
        columns[1 + c][i] = plot.covariates().get(c).at(own.x()[i], own.y()[i]);
      }
    }
    return new Block(
        layout.stratum(tile.plot(), species),
        offset,
        isTree,
        own.x(),
        own.y(),
        own.mark(),
        source,
        columns,
        new byte[instruments == null ? 0 : instruments.width()][rows.length]);
  }

  private ForwardStatistic.Neighbours neighbours(Term term, int species, int neighbours) {
    return new ForwardStatistic.Neighbours(
        firstTree[neighbours],
        firstTree[neighbours + 1] - firstTree[neighbours],
        plot.counts()[neighbours],
        term.potential(species, neighbours),
        term.saturation(tile.plot(), neighbours));
  }

  /**
   * Whether all species have the same potential with this one, and so can search for it together.
   */
  private static boolean shared(Term term, int species) {
    return Arrays.stream(term.potentials()[species])
        .allMatch(term.potential(species, species)::equals);
  }

  /** Without saturation a neighbour gains just what the point does. */
  private boolean symmetric(Term term) {
    return Arrays.stream(term.saturations()[tile.plot()]).allMatch(n -> n == Term.INFINITE);
  }

  private void addForward(ForwardStatistic forward) {
    KdTree all =
        new KdTree(points, IntStream.range(0, points.size()).toArray(), 2 * kernels.batch());
    double[] sums = new double[points.size()];
    for (int t = 0; t < model.terms().size(); t++) {
      Term term = model.terms().get(t);
      for (int b = 0; b < speciesCount; b++) {
        Interruption.check();
        if (shared(term, b)) {
          forward.sums(neighbours(term, b, b), all, self, sums);
        } else {
          for (int part = 0; part < parts.length; part++) {
            forward.sums(neighbours(term, part / 2, b), parts[part], self, sums);
          }
        }
        store(sums, symmetric(term) ? 2 : 1, layout.column(t, b));
      }
    }
  }

  private void store(double[] sums, double factor, int column) {
    for (int part = 0; part < parts.length; part++) {
      int[] indexes = parts[part].indexes();
      Block[] own = blocks[part / 2];
      int first = firstRow(part);
      int end = first + indexes.length;
      for (int k = first / Block.ROWS; k * Block.ROWS < end; k++) {
        double[] values = own[k].columns()[column];
        int start = k * Block.ROWS;
        int last = Math.min(end, start + Block.ROWS);
        for (int row = Math.max(first, start); row < last; row++) {
          values[row - start] = factor * sums[indexes[row - first]];
        }
      }
    }
  }

  private int firstRow(int part) {
    return part % 2 == 0 ? 0 : parts[part - 1].indexes().length;
  }

  private void addReverse(ForwardStatistic forward) {
    Points trees = tile.trees();
    int[] each = IntStream.range(0, trees.size()).toArray();
    KdTree all = new KdTree(trees, each, 2 * kernels.batch());
    KdTree[] bySpecies = new KdTree[speciesCount];
    double[][] limits = new double[2][trees.size()];
    ReverseStatistic gains = new ReverseStatistic(model, trees, kernels);
    Box rows = points.bounds();
    for (int t = 0; t < model.terms().size(); t++) {
      Term term = model.terms().get(t);
      for (int a = 0; a < speciesCount; a++) {
        if (symmetric(term) || blocks[a].length == 0) {
          continue;
        }
        Arrays.fill(limits[0], -1);
        Arrays.fill(limits[1], -1);
        if (shared(term, a)) {
          forward.limits(neighbours(term, a, a), all, each, tile.near(a), rows, limits);
        } else {
          for (int b = 0; b < speciesCount; b++) {
            if (bySpecies[b] == null) {
              bySpecies[b] =
                  new KdTree(
                      trees,
                      IntStream.range(firstTree[b], firstTree[b + 1]).toArray(),
                      SCATTER_LEAF);
            }
            forward.limits(neighbours(term, b, a), bySpecies[b], each, tile.near(a), rows, limits);
          }
        }
        gains.scatter(
            parts[2 * a], self, term.potentials()[a], firstTree, limits[1], target(2 * a, t));
        gains.scatter(
            parts[2 * a + 1],
            self,
            term.potentials()[a],
            firstTree,
            limits[0],
            target(2 * a + 1, t));
      }
    }
  }

  private ReverseStatistic.Target target(int part, int term) {
    return new ReverseStatistic.Target(blocks[part / 2], firstRow(part), layout.column(term, 0));
  }
}
