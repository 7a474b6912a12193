package org.coppice.inference.selection;

import java.util.List;
import java.util.stream.IntStream;
import org.coppice.base.Accumulator;
import org.coppice.gibbs.CoefficientLayout;
import org.coppice.linalg.MatrixProducts;
import org.coppice.linalg.VectorKernels;
import org.coppice.regression.Block;

/**
 * The raw, inverse and Pearson residuals of each species in a fold, along a path (Rajala et al.
 * 2018, eq. 12). Their test functions are 1, 1 / lambda and 1 / sqrt(lambda). The integral is the
 * scored area times the mean over the species' dummies in it.
 */
final class FoldResiduals implements Accumulator<Block, FoldResiduals> {
  private static final long serialVersionUID = 1L;
  static final int KINDS = 3;
  private final transient Fold fold;
  private final transient CoefficientLayout layout;
  private final transient List<double[]> thetas;

  /** For dummies and then trees: the count of each species. */
  private final long[][] counts;

  /** For dummies and then trees: for each species, the sums of each kind and step. */
  private final double[][][] sums;

  FoldResiduals(Fold fold, CoefficientLayout layout, List<double[]> thetas) {
    this.fold = fold;
    this.layout = layout;
    this.thetas = thetas;
    counts = new long[2][layout.species().size()];
    sums = new double[2][layout.species().size()][KINDS * thetas.size()];
  }

  @Override
  public void add(Block all) {
    int a = layout.speciesOf(all.stratum());
    Block block =
        all.select(
            IntStream.range(0, all.rows())
                .filter(i -> fold.scores(layout.plotOf(all.stratum()), all.x()[i], all.y()[i]))
                .toArray());
    for (boolean tree : block.isTree()) {
      counts[tree ? 1 : 0][a]++;
    }
    int[] coefficients = layout.coefficients(block.stratum());
    int steps = block.rows() == 0 ? 0 : thetas.size();
    for (int step = 0; step < steps; step++) {
      double[] predictor = block.predictor(thetas.get(step), coefficients);
      for (int i = 0; i < predictor.length; i++) {
        boolean tree = block.isTree()[i];
        double root = Math.exp((predictor[i] - block.offset()) / 2);
        double[] own = sums[tree ? 1 : 0][a];
        own[step] += tree ? 1 : root * root;
        own[steps + step] += tree ? 1 / (root * root) : 1;
        own[2 * steps + step] += tree ? 1 / root : root;
      }
    }
  }

  @Override
  public void merge(FoldResiduals later) {
    for (int side = 0; side < 2; side++) {
      MatrixProducts.add(sums[side], 1, later.sums[side]);
      for (int a = 0; a < counts[side].length; a++) {
        counts[side][a] += later.counts[side][a];
      }
    }
  }

  long trees(int species) {
    return counts[1][species];
  }

  long dummies(int species) {
    return counts[0][species];
  }

  /** One species' residuals, by kind and then step. */
  double[] of(int species, double area) {
    double[] residuals = sums[1][species].clone();
    VectorKernels.addScaled(residuals, -area / dummies(species), sums[0][species]);
    return residuals;
  }
}
