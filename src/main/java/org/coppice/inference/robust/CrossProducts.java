package org.coppice.inference.robust;

import java.io.Serializable;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import org.coppice.base.Accumulator;
import org.coppice.linalg.MatrixProducts;
import org.coppice.linalg.VectorKernels;
import org.coppice.regression.Block;

/**
 * One pass over the rows, for the scores and the Jacobian of the estimating equations in each
 * stratum. Two species that are both outside the working model are never multiplied, so the work
 * grows with the species and not with their square.
 */
final class CrossProducts implements Accumulator<Block, CrossProducts> {
  private static final long serialVersionUID = 1L;

  /**
   * One stratum's sums. With z the own columns, t the whole cross columns and h their forward
   * parts, all products but the scores are weighted by p (1 - p).
   *
   * @param own for the residual, 1 and each z: its products with 1 and each z
   * @param forward for the residual, 1, each z and each t of a partner: its products with every h
   * @param whole for 1, each z and each h of a partner: its products with every t. The last kind
   *     are left out if all t are of partners
   * @param pairJacobian for each h, its products with the t against the same species
   * @param pairInformation for each h, its products with the h against the same species
   */
  record Part(
      double[][] own,
      double[][] forward,
      double[][] whole,
      double[][] pairJacobian,
      double[][] pairInformation)
      implements Serializable {
    private void add(Part more) {
      MatrixProducts.add(own, 1, more.own);
      MatrixProducts.add(forward, 1, more.forward);
      MatrixProducts.add(whole, 1, more.whole);
      MatrixProducts.add(pairJacobian, 1, more.pairJacobian);
      MatrixProducts.add(pairInformation, 1, more.pairInformation);
    }
  }

  private final transient WorkingModel model;
  private final transient boolean allOthers;
  private final Map<Integer, Part> parts = new HashMap<>();

  /** An empty sum, for the cross columns of partners or of all other species. */
  CrossProducts(WorkingModel model, boolean allOthers) {
    this.model = model;
    this.allOthers = allOthers;
  }

  Part of(int stratum) {
    return Objects.requireNonNull(parts.get(stratum));
  }

  @Override
  public void add(Block block) {
    if (!model.fits(block.stratum())) {
      return;
    }
    WorkingModel.Fitted rows = model.fit(block, allOthers);
    int terms = model.terms();
    int own = 1 + rows.own().length;
    int cross = rows.whole().length;
    int joint = terms * model.partners(model.layout().speciesOf(block.stratum())).length;
    Part part =
        parts.computeIfAbsent(
            block.stratum(),
            stratum ->
                new Part(
                    new double[1 + own][own],
                    new double[1 + own + joint][cross],
                    new double[own + (cross > joint ? joint : 0)][cross],
                    new double[cross][terms],
                    new double[cross][terms]));
    double[][] z = new double[own][];
    z[0] = new double[block.rows()];
    Arrays.fill(z[0], 1);
    System.arraycopy(rows.own(), 0, z, 1, own - 1);
    VectorKernels.addDots(z, rows.residuals(), part.own()[0]);
    VectorKernels.addDots(rows.forward(), rows.residuals(), part.forward()[0]);
    double[] weighted = new double[block.rows()];
    for (int j = 0; j < own; j++) {
      multiply(z[j], rows.variances(), weighted);
      VectorKernels.addDots(z, weighted, part.own()[1 + j]);
      VectorKernels.addDots(rows.forward(), weighted, part.forward()[1 + j]);
      VectorKernels.addDots(rows.whole(), weighted, part.whole()[j]);
    }
    for (int x = 0; x < joint; x++) {
      multiply(rows.whole()[x], rows.variances(), weighted);
      VectorKernels.addDots(rows.forward(), weighted, part.forward()[1 + own + x]);
    }
    for (int x = 0; allOthers && x < cross; x++) {
      multiply(rows.forward()[x], rows.variances(), weighted);
      if (own + x < part.whole().length) {
        VectorKernels.addDots(rows.whole(), weighted, part.whole()[own + x]);
      }
      for (int t = 0; t < terms; t++) {
        int sibling = x - x % terms + t;
        part.pairJacobian()[x][t] += VectorKernels.dot(weighted, rows.whole()[sibling]);
        part.pairInformation()[x][t] += VectorKernels.dot(weighted, rows.forward()[sibling]);
      }
    }
  }

  private static void multiply(double[] column, double[] weights, double[] product) {
    for (int i = 0; i < product.length; i++) {
      product[i] = column[i] * weights[i];
    }
  }

  @Override
  public void merge(CrossProducts later) {
    later.parts.forEach(
        (stratum, more) -> {
          Part own = parts.putIfAbsent(stratum, more);
          if (own != null) {
            own.add(more);
          }
        });
  }
}
