package org.coppice.calls.lattice;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.coppice.space.Box;
import org.coppice.space.Community;
import org.coppice.space.Plot;
import org.coppice.space.Points;
import org.coppice.space.tile.MemoryForest;

/**
 * A forest on square cells, whose centres are the points of every integral. A field is an array
 * with a value for each cell of every plot. Trees keep their exact places.
 *
 * @param cover the share of each cell that is in the analysis
 * @param covariates fields with mean 0 and variance 1
 * @param stems for each species
 */
public record Lattice(
    List<PlotCells> panels, float[] cover, List<float[]> covariates, LatticeTrees[] stems)
    implements Serializable {
  /** Cells grow beyond half of the first radius rather than outnumber both this and the trees. */
  private static final double MAX_CELLS = 1 << 18;

  /** The points along each side of a cell at the window's edge, from which its cover is found. */
  private static final int SAMPLES = 8;

  /** The side of a cell. */
  public static double side(Community community, double firstRadius) {
    return Math.max(
        firstRadius / 2,
        Math.sqrt(extent(community) / Math.max(MAX_CELLS, (double) community.trees())));
  }

  /** The area that cells must cover. */
  public static double extent(Community community) {
    return community.plots().stream().mapToDouble(plot -> plot.window().bounds().area()).sum();
  }

  public static Lattice of(MemoryForest forest, double side) {
    Community community = forest.community();
    List<PlotCells> panels = new ArrayList<>();
    int size = 0;
    for (Plot plot : community.plots()) {
      panels.add(PlotCells.over(plot.window().bounds(), side, size));
      size = panels.get(panels.size() - 1).end();
    }
    LatticeTrees[] trees =
        IntStream.range(0, community.speciesCount())
            .map(s -> (int) community.trees(s))
            .mapToObj(
                count -> new LatticeTrees(new int[count], new double[count], new double[count]))
            .toArray(LatticeTrees[]::new);
    Lattice lattice = new Lattice(panels, new float[size], new ArrayList<>(), trees);
    double[][] values = new double[community.covariates().size()][size];
    int[] filled = new int[trees.length];
    for (int p = 0; p < panels.size(); p++) {
      Plot plot = community.plots().get(p);
      lattice.survey(plot, panels.get(p), values);
      Points points = forest.trees(p);
      for (int i = 0; i < points.size(); i++) {
        LatticeTrees own = trees[points.species()[i]];
        int at = filled[points.species()[i]]++;
        own.x()[at] = (points.x()[i] - plot.window().bounds().xmin()) / side;
        own.y()[at] = (points.y()[i] - plot.window().bounds().ymin()) / side;
        int cell = panels.get(p).cell(own.x()[at], own.y()[at]);
        own.cells()[at] = cell;
        if (lattice.cover[cell] == 0) {
          // The tree shows that a sliver of the cell is inside, though the survey missed it.
          lattice.cover[cell] = 0.5f / (SAMPLES * SAMPLES);
          read(plot, points.x()[i], points.y()[i], cell, values);
        }
      }
    }
    Arrays.setAll(trees, s -> trees[s].sorted());
    Arrays.stream(values).map(lattice::standardised).forEach(lattice.covariates::add);
    return lattice;
  }

  public int size() {
    return cover.length;
  }

  public double side() {
    return panels.get(0).side();
  }

  /** How many of the ascending cells come before this one. */
  public static int rank(int[] cells, int cell) {
    int low = 0;
    int high = cells.length;
    while (low < high) {
      int middle = (low + high) >>> 1;
      if (cells[middle] < cell) {
        low = middle + 1;
      } else {
        high = middle;
      }
    }
    return low;
  }

  public LatticeTrees trees(int species) {
    return stems[species];
  }

  /** Finds each cell's cover and covariates. Only the cells near an edge are sampled finely. */
  private void survey(Plot plot, PlotCells panel, double[][] values) {
    int nx = panel.nx();
    boolean[] inside = new boolean[nx * panel.ny()];
    for (int i = 0; i < inside.length; i++) {
      Box box = panel.box(i % nx, i / nx);
      inside[i] = plot.covers(box.xmin() + box.width() / 2, box.ymin() + box.height() / 2);
    }
    for (int i = 0; i < inside.length; i++) {
      boolean edge =
          inside[i] != inside[i % nx > 0 ? i - 1 : i]
              || inside[i] != inside[i % nx < nx - 1 ? i + 1 : i]
              || inside[i] != inside[i >= nx ? i - nx : i]
              || inside[i] != inside[i + nx < inside.length ? i + nx : i];
      int samples = edge ? SAMPLES : inside[i] ? 1 : 0;
      Box box = panel.box(i % nx, i / nx);
      for (int k = 0; k < samples * samples; k++) {
        int row = k / samples;
        double x = box.xmin() + box.width() * (k % samples + 0.5) / samples;
        double y = box.ymin() + box.height() * (row + 0.5) / samples;
        if (!edge || plot.covers(x, y)) {
          cover[panel.first() + i] +=
              (float) (box.area() / (panel.side() * panel.side() * samples * samples));
          read(plot, x, y, panel.first() + i, values);
        }
      }
    }
  }

  private static void read(Plot plot, double x, double y, int cell, double[][] values) {
    for (int c = 0; c < values.length; c++) {
      double value = plot.covariates().get(c).at(x, y);
      values[c][cell] = Double.isNaN(value) ? 0 : value;
    }
  }

  private float[] standardised(double[] values) {
    double area = 0;
    double sum = 0;
    for (int u = 0; u < values.length; u++) {
      area += cover[u];
      sum += cover[u] * values[u];
    }
    double mean = sum / area;
    double squares = 0;
    for (int u = 0; u < values.length; u++) {
      squares += cover[u] * (values[u] - mean) * (values[u] - mean);
    }
    double deviation = Math.sqrt(squares / area);
    float[] field = new float[values.length];
    if (deviation > 1e-10 * Math.abs(mean)) {
      for (int u = 0; u < values.length; u++) {
        field[u] = cover[u] > 0 ? (float) ((values[u] - mean) / deviation) : 0;
      }
    }
    return field;
  }
}
