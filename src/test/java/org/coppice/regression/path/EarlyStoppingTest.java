package org.coppice.regression.path;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.coppice.base.Checkpoints;
import org.coppice.base.MemorySums;
import org.coppice.base.Progress;
import org.coppice.regression.Block;
import org.coppice.regression.Design;
import org.coppice.regression.penalty.GroupLasso;
import org.coppice.regression.penalty.PenaltyGroups;
import org.junit.jupiter.api.Test;

class EarlyStoppingTest {
  private static final int WIDTH = 40;
  private static final LambdaSchedule WHOLE =
      new LambdaSchedule(100, 1e-3, new double[0], 1e-6, 200);

  /** Column 1 has a plain effect. Columns 2 and 3 nearly agree, and only their difference acts. */
  private static Design design(long seed, double hidden) {
    Random random = new Random(seed);
    int rows = Block.ROWS;
    double[][] columns = new double[WIDTH][rows];
    boolean[] isTree = new boolean[rows];
    for (int i = 0; i < rows; i++) {
      for (int c = 0; c < WIDTH; c++) {
        columns[c][i] = c == 0 ? 1 : random.nextGaussian();
      }
      double predictor = -1 + columns[1][i] + hidden * columns[3][i];
      columns[3][i] = columns[2][i] + 0.03 * columns[3][i];
      isTree[i] = random.nextDouble() < Block.probability(predictor);
    }
    double[] zeros = new double[rows];
    Block block = new Block(0, 0, isTree, zeros, zeros, zeros, new int[rows], columns);
    return Design.of(
        new MemorySums<>(List.of(block), false),
        new int[][] {IntStream.range(0, WIDTH).toArray()},
        WIDTH);
  }

  private static PenaltyPath path(Design design, InformationCriterion... criteria) {
    double[] scales = IntStream.range(0, WIDTH).mapToDouble(j -> 1).toArray();
    int[][] members = IntStream.range(1, WIDTH).mapToObj(j -> new int[] {j}).toArray(int[][]::new);
    return PathSolver.solve(
        design,
        new PenaltyGroups(members, scales),
        new GroupLasso(),
        WHOLE.until(List.of(criteria)),
        Checkpoints.NONE,
        Progress.SILENT);
  }

  private static int choice(PenaltyPath path, InformationCriterion criterion, Design design) {
    return PenaltyPath.least(path.criterion(criterion.cost(design)));
  }

  @Test
  void aStoppedPathIsTheStartOfTheWholeOneAndHoldsItsChoices() {
    for (int seed = 0; seed < 8; seed++) {
      Design design = design(seed, 0);
      PenaltyPath whole = path(design);
      PenaltyPath byBic = path(design, InformationCriterion.BIC);
      PenaltyPath byBoth = path(design, InformationCriterion.values());
      assertThat(whole.steps()).hasSize(100);
      assertThat(byBic.steps()).hasSizeLessThan(70);
      for (int k = 0; k < byBic.steps().size(); k++) {
        assertThat(byBic.steps().get(k).theta()).isEqualTo(whole.steps().get(k).theta());
      }
      assertThat(choice(byBic, InformationCriterion.BIC, design))
          .isEqualTo(choice(whole, InformationCriterion.BIC, design));
      for (InformationCriterion criterion : InformationCriterion.values()) {
        assertThat(choice(byBoth, criterion, design)).isEqualTo(choice(whole, criterion, design));
      }
    }
  }

  @Test
  void aSecondAndLowerMinimumIsNotMissed() {
    Design design = design(1, 4);
    PenaltyPath whole = path(design);
    int chosen = choice(whole, InformationCriterion.BIC, design);
    double[] bic = whole.criterion(InformationCriterion.BIC.cost(design));
    assertThat(chosen).isGreaterThan(70);
    assertThat(bic[45]).isGreaterThan(bic[10] + 20);
    assertThat(choice(path(design, InformationCriterion.BIC), InformationCriterion.BIC, design))
        .isEqualTo(chosen);
  }
}
