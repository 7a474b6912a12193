package org.coppice.calls.score;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.coppice.base.Accumulator;
import org.coppice.base.Interruption;
import org.coppice.calls.lattice.ClosePairs;
import org.coppice.calls.lattice.Fields;
import org.coppice.calls.lattice.Neighbourhood;
import org.coppice.calls.lattice.PlotPanel;
import org.coppice.calls.residual.OwnModel;
import org.coppice.calls.residual.OwnTerms;
import org.coppice.calls.residual.WeightedResiduals;
import org.coppice.linalg.MatrixProducts;
import org.coppice.linalg.VectorKernels;
import org.coppice.space.Points;

/**
 * The score tests between species, summed over panels. A pair's statistic is the sum of k(u - v)
 * e(u) e'(v) over the {@link WeightedResiduals} of both. It has mean 0 if either model is right.
 */
public final class BetweenSpeciesSums implements Accumulator<PlotPanel, BetweenSpeciesSums> {
  private static final long serialVersionUID = 1L;

  /** Residuals that are this much smoother than a Poisson process's are put down to chance. */
  private static final double LEAST_DISPERSION = 0.1;

  private final ScoreScales scales;
  private final transient List<List<OwnModel>> models;
  private final List<Block> blocks = new ArrayList<>();

  /**
   * By radius: each band's share of the integral of k², and the detail's, summed over close pairs.
   */
  private final double[][] gains;

  private final double[] detailGains;

  /** For every pair within each of some blocks of models. A block has each species at most once. */
  public BetweenSpeciesSums(ScoreScales scales, List<List<OwnModel>> models) {
    this.scales = scales;
    this.models = models;
    models.forEach(block -> blocks.add(new Block(scales, block.size())));
    gains = new double[scales.radii().length][Periodograms.BANDS];
    detailGains = new double[gains.length];
  }

  /** The sums of one block. Its matrices are by radius, moving species and fixed species. */
  private static final class Block implements Serializable {
    private static final long serialVersionUID = 1L;

    private final List<Spectrum> spectra;

    /** The weight of close pairs as the lattice shows it, and the statistic on the lattice. */
    private final double[][][] near;

    private final double[][][] excess;

    /** The second to fourth cumulants, were the moving species a Poisson process. */
    private final double[][][][] cumulants;

    /** The weight of close pairs in each exact ring, as by {@link ClosePairs}. */
    private final double[][] rings;

    Block(ScoreScales scales, int size) {
      spectra = Stream.generate(() -> new Spectrum(scales)).limit(size).toList();
      near = new double[scales.radii().length][size][size];
      excess = new double[near.length][size][size];
      cumulants = new double[near.length][3][size][size];
      rings = new double[scales.exactRadii().length][ClosePairs.pair(size, 0)];
    }

    void merge(Block later) {
      for (int s = 0; s < spectra.size(); s++) {
        spectra.get(s).merge(later.spectra.get(s));
      }
      for (int k = 0; k < near.length; k++) {
        MatrixProducts.add(near[k], 1, later.near[k]);
        MatrixProducts.add(excess[k], 1, later.excess[k]);
        for (int p = 0; p < cumulants[k].length; p++) {
          MatrixProducts.add(cumulants[k][p], 1, later.cumulants[k][p]);
        }
      }
      MatrixProducts.add(rings, 1, later.rings);
    }
  }

  @Override
  public void add(PlotPanel panel) {
    OwnTerms terms = new OwnTerms(panel, scales.own());
    List<Neighbourhood> neighbourhoods = scales.in(panel);
    List<Periodograms> levels =
        IntStream.range(0, scales.levels())
            .mapToObj(
                level ->
                    new Periodograms(
                        panel.lattice().coarser(level), panel.lattice().pool(terms.cover(), level)))
            .toList();
    double pairs = panel.trees().size() * density(terms);
    for (int k = 0; k < gains.length; k++) {
      Neighbourhood near = neighbourhoods.get(k);
      levels.get(near.level()).addGains(near, pairs, gains[k]);
      detailGains[k] += pairs * near.detail() * Math.pow(1 + near.contrast(), 2);
    }
    for (int b = 0; b < blocks.size(); b++) {
      add(blocks.get(b), models.get(b), terms, neighbourhoods, levels);
    }
  }

  private void add(
      Block block,
      List<OwnModel> members,
      OwnTerms terms,
      List<Neighbourhood> neighbourhoods,
      List<Periodograms> levels) {
    PlotPanel panel = terms.panel();
    int[] present =
        IntStream.range(0, members.size())
            .filter(m -> panel.count(members.get(m).species()) > 0)
            .toArray();
    if (present.length < 2) {
      return;
    }
    double density = density(terms);
    List<WeightedResiduals> species = new ArrayList<>();
    Points.Builder trees = new Points.Builder();
    for (int m : present) {
      Interruption.check();
      WeightedResiduals own = WeightedResiduals.of(terms, members.get(m));
      species.add(own);
      block.spectra.get(m).add(own, levels, density);
      for (int i = 0; i < own.trees().size(); i++) {
        trees.add(own.trees().x()[i], own.trees().y()[i], m, own.trees().mark()[i]);
      }
    }
    ClosePairs.addByRing(trees.build(), trees.size(), scales.exactRadii(), block.rings);
    for (int k = 0; k < neighbourhoods.size(); k++) {
      Neighbourhood near = neighbourhoods.get(k);
      int level = near.level();
      List<Surplus> surplus = new ArrayList<>();
      for (int s = 0; s < present.length; s++) {
        surplus.add(Surplus.of(species.get(s), near, panel.cover(), terms.cover()));
        block.spectra.get(present[s]).addDetail(k, species.get(s), near, surplus.get(s), density);
      }
      addProducts(
          present,
          s -> species.get(s).counts().at(level),
          s -> surplus.get(s).counts(),
          block.near[k]);
      addProducts(
          present,
          s -> species.get(s).residuals().at(level),
          s -> surplus.get(s).field(),
          block.excess[k]);
      for (int p = 0; p < block.cumulants[k].length; p++) {
        int power = p;
        addProducts(
            present,
            s -> species.get(s).cumulants().get(power).at(level),
            s -> surplus.get(s).powers()[power],
            block.cumulants[k][p]);
      }
    }
  }

  private static double density(OwnTerms terms) {
    PlotPanel panel = terms.panel();
    return panel.trees().size() / (Fields.sum(terms.cover()) * panel.lattice().cellArea());
  }

  private static void addProducts(
      int[] present, IntFunction<float[]> moving, IntFunction<float[]> fixed, double[][] totals) {
    double[][] products = new double[present.length][present.length];
    Fields.addProducts(
        IntStream.range(0, present.length).mapToObj(moving).toArray(float[][]::new),
        IntStream.range(0, present.length).mapToObj(fixed).toArray(float[][]::new),
        products);
    for (int a = 0; a < present.length; a++) {
      for (int b = 0; b < present.length; b++) {
        totals[present[a]][present[b]] += products[a][b];
      }
    }
  }

  @Override
  public void merge(BetweenSpeciesSums later) {
    for (int b = 0; b < blocks.size(); b++) {
      blocks.get(b).merge(later.blocks.get(b));
    }
    MatrixProducts.add(gains, 1, later.gains);
    VectorKernels.addScaled(detailGains, 1, later.detailGains);
  }

  /** The tests of one block, once all panels are in. */
  public Tests tests(int block) {
    return new Tests(blocks.get(block));
  }

  /** The tests of the pairs in one block. */
  public final class Tests {
    private final Block block;

    /** By species, level and band. */
    private final double[][][] power;

    private Tests(Block block) {
      this.block = block;
      power = new double[block.spectra.size()][scales.levels()][];
      for (int s = 0; s < power.length; s++) {
        Arrays.setAll(power[s], block.spectra.get(s)::relative);
      }
    }

    /**
     * The effects of two members of the block at each radius. There are none if they share no
     * panel.
     *
     * @param blurred whether to take the trees' places no finer than the cells
     */
    public List<Effect> of(int a, int b, boolean blurred) {
      if (block.cumulants[0][0][a][b] == 0) {
        return List.of();
      }
      return IntStream.range(0, gains.length).mapToObj(k -> at(k, a, b, blurred)).toList();
    }

    private Effect at(int k, int a, int b, boolean blurred) {
      double near = (block.near[k][a][b] + block.near[k][b][a]) / 2;
      double excess = (block.excess[k][a][b] + block.excess[k][b][a]) / 2;
      if (k < block.rings.length && !blurred) {
        double exact = ClosePairs.within(block.rings, k, a, b);
        excess += (1 + scales.contrast(k)) * (exact - near);
        near = exact;
      }
      Spectrum one = block.spectra.get(a);
      Spectrum other = block.spectra.get(b);
      // Either species may be taken as the random one. The less clumped is more like a Poisson
      // process.
      double share = other.clumping() / (one.clumping() + other.clumping());
      return Effect.of(
          scales.radii()[k],
          near,
          excess,
          law(k, a, b, blurred).blend(law(k, b, a, blurred), share),
          one.meanWeight() * other.meanWeight());
    }

    /**
     * The statistic's law with one species held fixed. By Parseval's theorem, the two spectra give
     * its variance over all toroidal shifts, as a multiple of that for a moving Poisson process.
     */
    private Cumulants law(int k, int moving, int fixed, boolean blurred) {
      double[] ofMoving = power[moving][scales.level(k)];
      double[] ofFixed = power[fixed][scales.level(k)];
      double poisson = detailGains[k] * block.spectra.get(fixed).relativeDetail(k);
      double actual = blurred ? 0 : poisson * block.spectra.get(moving).relativeDetail(k);
      for (int band = 0; band < Periodograms.BANDS; band++) {
        double weight = gains[k][band] * ofFixed[band];
        actual += weight * ofMoving[band];
        poisson += weight;
      }
      double[][][] sums = block.cumulants[k];
      return Cumulants.of(
          sums[0][moving][fixed],
          sums[1][moving][fixed],
          sums[2][moving][fixed],
          poisson > 0 ? Math.max(LEAST_DISPERSION, actual / poisson) : 1);
    }
  }
}
