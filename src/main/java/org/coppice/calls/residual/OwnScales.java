package org.coppice.calls.residual;

import java.io.Serializable;
import java.util.stream.IntStream;

/**
 * The scales of every species' own model. They follow the census, and not the distances that are
 * tested.
 *
 * @param cell the largest side of a cell
 * @param squares how many squares the trees are counted in: of 1, 3, 7, 15 and so on cells a side
 */
public record OwnScales(double cell, int squares, int covariates) implements Serializable {
  /** A partner's closest trees are counted in discs of these radii in cells, and not in squares. */
  static final double[] PARTNER_DISCS = {0.5, 1.2, 2.2};

  /** The squares that those discs replace. */
  static final int FIRST_PARTNER_SQUARE = 2;

  /** With squares that reach about as far as a distance. */
  public static OwnScales of(double cell, double reach, int covariates) {
    int squares = (int) Math.round(Math.log(reach / cell + 1) / Math.log(2)) + 1;
    return new OwnScales(cell, Math.max(FIRST_PARTNER_SQUARE + 1, squares), covariates);
  }

  /** The cells on either side of the middle one in a square. */
  static int half(int square) {
    return (1 << square) - 1;
  }

  /** The squares in which a partner is counted. The widest is left to the species' own trees. */
  IntStream partnerSquares() {
    return IntStream.range(FIRST_PARTNER_SQUARE, squares - 1);
  }

  int terms(OwnModel.Formula formula) {
    return covariates
        + (formula.clustering() ? squares + 1 : 0)
        + formula.partners().size() * (PARTNER_DISCS.length + (int) partnerSquares().count());
  }
}
