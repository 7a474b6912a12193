package org.coppice.simulation;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.apache.commons.rng.UniformRandomProvider;
import org.coppice.base.Streams;
import org.coppice.shotnoise.ShotNoise;
import org.coppice.space.Box;
import org.coppice.space.Community;
import org.coppice.space.Grid;
import org.coppice.space.Mosaic;
import org.coppice.space.Points;
import org.coppice.space.Raster;
import org.coppice.space.Window;
import org.coppice.space.index.DynamicGrid;

/**
 * The product-shot-noise Cox process of Jalilian et al. (2015), section 3: species i has the
 * intensity rho_i S_i F_i. Candidates are drawn under a bound on each cell of a grid, and thinned
 * by the fields at their own place, so the grid leaves no trace.
 */
public final class ShotNoiseProcess implements PointProcess {
  private static final long serialVersionUID = 1L;

  /** Over all species. */
  private static final double MAX_CELLS = 1_000_000;

  private final Intensities intensities;
  private final double[][] xi;
  private final int count;

  /** For each species that has parents. */
  private final SortedMap<Integer, Dispersal> kernels = new TreeMap<>();

  public ShotNoiseProcess(Intensities intensities, ShotNoise model) {
    this.intensities = intensities;
    xi = model.xi();
    count = model.size();
    for (int l = 0; l < count; l++) {
      if (model.species().get(l).clustered()) {
        kernels.put(l, new Dispersal(model.species().get(l)));
      }
    }
  }

  @Override
  public Community community() {
    return intensities.community();
  }

  @Override
  public Sample sample(Streams streams) {
    return Sample.byPlot(community(), streams, this::plot);
  }

  /**
   * Species interact if their pair correlation is not 1: directly, or through the parents of a
   * third.
   */
  @Override
  public Truth truth() {
    return Truth.of(
        community().species(),
        Map.of(),
        (i, j) -> kernels.keySet().stream().anyMatch(l -> drives(l, i) && drives(l, j)));
  }

  private boolean drives(int parents, int trees) {
    return parents == trees || xi[parents][trees] != 0;
  }

  private Points plot(int plot, Streams streams) {
    Window window = community().plots().get(plot).window();
    Grid grid = grid(window.bounds());
    Fields fields = new Fields(grid);
    kernels.forEach(
        (l, kernel) ->
            fields.addParents(
                l, kernel, streams.with("parents").with(community().species().get(l)).generator()));
    Mosaic cells = new Mosaic(Window.of(window.bounds()), List.of(new Raster(grid, new double[0])));
    Points.Builder trees = new Points.Builder();
    for (int i = 0; i < count; i++) {
      UniformRandomProvider random =
          streams.with("trees").with(community().species().get(i)).generator();
      Trend trend = intensities.trend(plot, i);
      double top = trend.max();
      double[] bounds = fields.bounds(i);
      Points candidates =
          new Trend(
                  cells,
                  cells.values(new Raster(grid, Arrays.stream(bounds).map(b -> b * top).toArray())))
              .poisson(i, random);
      for (int c = 0; c < candidates.size(); c++) {
        double x = candidates.x()[c];
        double y = candidates.y()[c];
        if (random.nextDouble() * top < trend.at(x, y)
            && window.contains(x, y)
            && random.nextDouble() * bounds[grid.cell(x, y)] < fields.at(i, x, y)) {
          trees.add(candidates, c);
        }
      }
    }
    return trees.build();
  }

  /**
   * Cells small enough that the fields change little across one, so that few candidates are lost.
   */
  private Grid grid(Box box) {
    double side =
        kernels.values().stream().mapToDouble(Dispersal::halfWidth).min().orElse(box.diagonal());
    for (int i = 0; i < count; i++) {
      int target = i;
      double steepness =
          kernels.entrySet().stream()
              .mapToDouble(
                  l ->
                      Math.abs(xi[l.getKey()][target])
                          * l.getValue().cover()
                          / l.getValue().halfWidth())
              .sum();
      side = Math.min(side, 1 / steepness);
    }
    return Grid.ofAbout(
        box, Math.max(1, Math.min(MAX_CELLS / Math.max(10, count), box.area() / (side * side))));
  }

  private record Parents(int species, Dispersal kernel, DynamicGrid cells) {}

  /** The parents in one plot, and the fields that they raise. */
  private final class Fields {
    private final Grid grid;
    private final List<Parents> parents = new ArrayList<>();
    private final DynamicGrid.Found found = new DynamicGrid.Found();

    /** For each species and cell, the most that the log of S F can be. */
    private final double[][] logBounds;

    Fields(Grid grid) {
      this.grid = grid;
      logBounds = new double[count][grid.size()];
    }

    /** Draws the parents of a species, and adds the most that they give anywhere in each cell. */
    void addParents(int l, Dispersal kernel, UniformRandomProvider random) {
      double radius = Math.hypot(grid.dx(), grid.dy()) / 2;
      Box box = grid.extent().grow(kernel.reach());
      Points drawn = PoissonDraws.poisson(box, kernel.kappa(), random);
      Parents own =
          new Parents(
              l,
              kernel,
              new DynamicGrid(
                  box, Math.max(kernel.reach() / 2, DynamicGrid.side(box, drawn.size()))));
      for (int p = 0; p < drawn.size(); p++) {
        own.cells().add(p, drawn.x()[p], drawn.y()[p], 1);
      }
      parents.add(own);
      int[] driven = IntStream.range(0, count).filter(i -> drives(l, i)).toArray();
      double[] most = new double[drawn.size()];
      double[] least = new double[drawn.size()];
      for (int cell = 0; cell < grid.size(); cell++) {
        int row = cell / grid.nx();
        own.cells()
            .within(
                grid.x(cell % grid.nx() + 0.5), grid.y(row + 0.5), kernel.reach() + radius, found);
        for (int p = 0; p < found.size; p++) {
          double distance = Math.sqrt(found.squares[p]);
          most[p] = kernel.share(Math.max(0, distance - radius));
          least[p] = kernel.share(distance + radius);
        }
        for (int i : driven) {
          logBounds[i][cell] += logFactor(own, i, xi[l][i] >= 0 ? most : least);
        }
      }
    }

    double[] bounds(int i) {
      return Arrays.stream(logBounds[i]).map(Math::exp).toArray();
    }

    /** S_i F_i at a point. */
    double at(int i, double x, double y) {
      double log = 0;
      for (Parents of : parents) {
        if (drives(of.species(), i)) {
          of.cells().within(x, y, of.kernel().reach(), found);
          double[] shares = found.squares;
          for (int p = 0; p < found.size; p++) {
            shares[p] = of.kernel().share(Math.sqrt(shares[p]));
          }
          log += logFactor(of, i, shares);
        }
      }
      return Math.exp(log);
    }

    /**
     * What the parents just found give to species i: eq. 3 if they are its own, and else eq. 5. The
     * kernel's cut tail is replaced by its mean.
     */
    private double logFactor(Parents of, int i, double[] shares) {
      Dispersal kernel = of.kernel();
      if (of.species() == i) {
        double sum = 0;
        for (int p = 0; p < found.size; p++) {
          sum += shares[p];
        }
        return Math.log(sum / kernel.cover() + Math.max(0, 1 - kernel.mass()));
      }
      double effect = xi[of.species()][i];
      double log = -effect * kernel.cover() * kernel.mass();
      double product = 1;
      for (int p = 0; p < found.size; p++) {
        product *= 1 + effect * shares[p];
        if (product > 1e100 || product < 1e-100) {
          log += Math.log(product);
          product = 1;
        }
      }
      return product == 1 ? log : log + Math.log(product);
    }
  }
}
