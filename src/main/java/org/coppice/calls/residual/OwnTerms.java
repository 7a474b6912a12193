package org.coppice.calls.residual;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.coppice.calls.lattice.BoxSums;
import org.coppice.calls.lattice.Fields;
import org.coppice.calls.lattice.Lattice;
import org.coppice.calls.lattice.PlasticSequence;
import org.coppice.calls.lattice.PlotPanel;
import org.coppice.space.Points;
import org.jspecify.annotations.Nullable;

/**
 * The predictors of the species' own models in one panel: covariates, and log(1 + neighbours) at a
 * ladder of scales. A model only has to predict well, so it need not be a Gibbs density.
 */
public final class OwnTerms {
  /** Logarithms are tabulated at so many steps for each tree. */
  private static final int STEPS = 16;

  private static final float[] LOGS = new float[512 * STEPS];

  /** A count near an edge is scaled up for the part that is not seen, by at most this. */
  private static final float MOST_UNSEEN = 8;

  /** The cells whose partners' terms are kept, summed over the partners. */
  private static final int KEPT_CELLS = 2_000_000;

  /** The square whose count tells where a species is crowded. */
  private static final int CROWDING_SQUARE = 2;

  static {
    for (int step = 0; step < LOGS.length; step++) {
      LOGS[step] = (float) Math.log1p(step / (double) STEPS);
    }
  }

  /** One predictor. */
  @FunctionalInterface
  interface Term {
    /**
     * Adds a multiple of its value at each of some cells to the sums.
     *
     * @param atTrees whether these are the cells of the species' trees, each taken away in turn
     */
    void add(double factor, int[] cells, boolean atTrees, double[] sums);
  }

  /**
   * A weighted sample of cells that stands for the panel while a model is fitted.
   *
   * @param weights each cell's cover over its chance of being taken
   */
  record Nodes(int[] cells, double[] weights) {}

  /** A species' trees in the panel, and those in the panel and its halo. */
  private record Counts(int species, BoxSums inside, BoxSums all) {}

  private final PlotPanel panel;
  private final OwnScales scales;
  private final float[] cover;
  private final int[] covered;

  /** Those of each cell on the lattice that includes the halo. */
  private final int[] columns;

  private final int[] rows;

  /** For each square and cell: the most of such a square that is anywhere seen, over its own. */
  private final float[][] unseen;

  private final Term edge;
  private final Map<Integer, List<Term>> partners = new HashMap<>();

  private @Nullable Counts counted;

  public OwnTerms(PlotPanel panel, OwnScales scales) {
    this.panel = panel;
    this.scales = scales;
    Lattice lattice = panel.lattice();
    cover = panel.cover().shares();
    covered = IntStream.range(0, cover.length).filter(u -> cover[u] > 0).toArray();
    columns = new int[cover.length];
    rows = new int[cover.length];
    Arrays.setAll(columns, u -> u % lattice.nx() + panel.margin().left());
    Arrays.setAll(rows, u -> u / lattice.nx() + panel.margin().bottom());
    BoxSums seen = BoxSums.ofCover(panel.margin().cover());
    unseen = new float[scales.squares()][cover.length];
    Arrays.fill(unseen[0], 1);
    for (int square = 1; square < unseen.length; square++) {
      float[] factors = unseen[square];
      float most = 0;
      for (int u : covered) {
        factors[u] = Math.max(1, seen.around(columns[u], rows[u], OwnScales.half(square)));
        most = Math.max(most, factors[u]);
      }
      for (int u : covered) {
        factors[u] = Math.min(MOST_UNSEEN, most / factors[u]);
      }
    }
    float[] nearEdge = new float[cover.length];
    for (int u : covered) {
      nearEdge[u] = log1p(unseen[unseen.length - 2][u] - 1);
    }
    edge = fixed(nearEdge);
  }

  public PlotPanel panel() {
    return panel;
  }

  /** The share of each cell that is in the analysis. */
  public float[] cover() {
    return cover;
  }

  /** The cells with some cover, ascending. */
  int[] covered() {
    return covered;
  }

  private static float log1p(float count) {
    int step = (int) (count * STEPS + 0.5f);
    return step < LOGS.length ? LOGS[step] : (float) Math.log1p(count);
  }

  /** The covariates, then the species' own squares and the edge, then each partner's terms. */
  List<Term> of(OwnModel.Formula formula) {
    List<Term> terms = new ArrayList<>();
    Arrays.stream(panel.covariates()).map(OwnTerms::fixed).forEach(terms::add);
    if (formula.clustering()) {
      for (int square = 0; square < scales.squares(); square++) {
        terms.add(own(counts(formula.species()), panel.count(formula.species()), square));
      }
      terms.add(edge);
    }
    if ((long) partners.size() * cover.length > KEPT_CELLS) {
      partners.clear();
    }
    formula.partners().forEach(s -> terms.addAll(partners.computeIfAbsent(s, this::partner)));
    return terms;
  }

  /** Each of a formula's predictors at some cells. */
  public double[][] columns(OwnModel.Formula formula, int[] cells, boolean atTrees) {
    List<Term> terms = of(formula);
    double[][] values = new double[terms.size()][cells.length];
    for (int j = 0; j < values.length; j++) {
      terms.get(j).add(1, cells, atTrees, values[j]);
    }
    return values;
  }

  private Counts counts(int species) {
    if (counted == null || counted.species != species) {
      Lattice wide = panel.margin().cover().lattice();
      int[] own =
          Arrays.stream(panel.cells(species)).map(u -> rows[u] * wide.nx() + columns[u]).toArray();
      int[] halo = panel.margin().cells(panel.inHalo(species));
      BoxSums inside = BoxSums.ofTrees(wide, own);
      counted =
          new Counts(
              species,
              inside,
              halo.length == 0
                  ? inside
                  : BoxSums.ofTrees(
                      wide, IntStream.concat(Arrays.stream(own), Arrays.stream(halo)).toArray()));
    }
    return counted;
  }

  private static Term fixed(float[] field) {
    return (factor, cells, atTrees, sums) -> {
      for (int i = 0; i < cells.length; i++) {
        sums[i] += factor * field[cells[i]];
      }
    };
  }

  /**
   * The species' own trees in a square. With a panel's count given, a tree is placed among the n -
   * 1 others, so a cell must see n - 1 too: its term is the mean over which tree is left out. If it
   * saw all n, every species in a small plot would seem to avoid itself.
   */
  private Term own(Counts counts, int trees, int square) {
    int half = OwnScales.half(square);
    float[] scale = unseen[square];
    float each = 1f / trees;
    return (factor, cells, atTrees, sums) -> {
      for (int i = 0; i < cells.length; i++) {
        int u = cells[i];
        int count = counts.all.around(columns[u], rows[u], half);
        if (count > 0) {
          int inside =
              counts.all == counts.inside ? count : counts.inside.around(columns[u], rows[u], half);
          float less = log1p((count - 1) * scale[u]);
          sums[i] +=
              factor
                  * (atTrees
                      ? less
                      : less + (1 - inside * each) * (log1p(count * scale[u]) - less));
        }
      }
    };
  }

  private List<Term> partner(int species) {
    List<Term> terms = new ArrayList<>();
    Points trees =
        Points.concat(
            List.of(
                panel.weighted(species, new double[panel.count(species)]), panel.inHalo(species)));
    for (double radius : OwnScales.PARTNER_DISCS) {
      terms.add(fixed(inDiscs(trees, radius)));
    }
    BoxSums counts = BoxSums.ofTrees(panel.margin().cover().lattice(), panel.margin().cells(trees));
    scales
        .partnerSquares()
        .forEach(
            square ->
                terms.add(
                    (factor, cells, atTrees, sums) -> {
                      for (int i = 0; i < cells.length; i++) {
                        int u = cells[i];
                        int count = counts.around(columns[u], rows[u], OwnScales.half(square));
                        sums[i] += factor * log1p(count * unseen[square][u]);
                      }
                    }));
    return terms;
  }

  /** Log(1 + the trees within so many cells of each centre), with an edge one cell wide. */
  private float[] inDiscs(Points trees, double radius) {
    Lattice lattice = panel.lattice();
    float[] field = new float[cover.length];
    int reach = (int) Math.ceil(radius);
    for (int i = 0; i < trees.size(); i++) {
      double x = trees.x()[i] / lattice.dx() - 0.5;
      double y = trees.y()[i] / lattice.dy() - 0.5;
      int column = (int) Math.round(x);
      int row = (int) Math.round(y);
      for (int v = Math.max(0, row - reach); v <= Math.min(lattice.ny() - 1, row + reach); v++) {
        int last = Math.min(lattice.nx() - 1, column + reach);
        for (int u = Math.max(0, column - reach); u <= last; u++) {
          double inside = radius + 0.5 - Math.sqrt((u - x) * (u - x) + (v - y) * (v - y));
          field[v * lattice.nx() + u] += inside <= 0 ? 0 : inside >= 1 ? 1 : (float) inside;
        }
      }
    }
    for (int u = 0; u < field.length; u++) {
      field[u] = log1p(field[u]);
    }
    return field;
  }

  /**
   * About so many cells for a species, half spread evenly and half where it is crowded, and also
   * those that hold its trees.
   */
  Nodes nodes(int species, double wanted) {
    BoxSums counts = counts(species).inside;
    int[] trees = panel.cells(species);
    int half = OwnScales.half(CROWDING_SQUARE);
    double even = wanted / 2 / Fields.sum(cover);
    double crowded = wanted / 2 / trees.length / ((2 * half + 1) * (2 * half + 1));
    int[] cells = new int[(int) Math.min(covered.length, 2 * wanted + trees.length)];
    double[] weights = new double[cells.length];
    int size = 0;
    int next = 0;
    for (int u : covered) {
      double chance = even + crowded * counts.around(columns[u], rows[u], half);
      for (; next < trees.length && trees[next] == u; next++) {
        chance = 1;
      }
      if (PlasticSequence.dither(columns[u], rows[u]) < chance) {
        if (size == cells.length) {
          cells = Arrays.copyOf(cells, 2 * size);
          weights = Arrays.copyOf(weights, 2 * size);
        }
        cells[size] = u;
        weights[size++] = cover[u] / Math.min(1, chance);
      }
    }
    return new Nodes(Arrays.copyOf(cells, size), Arrays.copyOf(weights, size));
  }
}
