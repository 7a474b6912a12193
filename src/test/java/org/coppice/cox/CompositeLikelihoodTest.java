package org.coppice.cox;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.apache.commons.math3.analysis.integration.gauss.GaussIntegratorFactory;
import org.coppice.base.Streams;
import org.coppice.linalg.VectorKernels;
import org.coppice.shotnoise.Clustering;
import org.coppice.shotnoise.DispersalKernel;
import org.coppice.shotnoise.ShotNoise;
import org.coppice.space.Points;
import org.coppice.space.tile.Forest;
import org.coppice.space.tile.MemoryForest;
import org.coppice.space.tile.Tiling;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class CompositeLikelihoodTest {
  private static final double RANGE = 0.15;
  private static final MemoryForest FOREST =
      Example.process(Example.model(new DispersalKernel.Gaussian()), 1, 200).forest(Streams.of(1));

  private static ObservedPairs pairs(Forest forest) {
    return new CoxFitter(
            forest.community(), Example.options(3, RANGE, CoxOptions.Method.JOINT, false, 0))
        .pairs(forest);
  }

  /** Minus equation 13 less its value at g = 1, tree by tree, on the unit square. */
  private static double literal(ShotNoise model, int i, int j) {
    Points[] trees = FOREST.trees(0).bySpecies(3);
    double sum = 0;
    for (int u = 0; u < trees[i].size(); u++) {
      for (int v = 0; v < trees[j].size(); v++) {
        double r = Math.hypot(trees[i].x()[u] - trees[j].x()[v], trees[i].y()[u] - trees[j].y()[v]);
        sum +=
            r > 0 && r <= RANGE
                ? Math.log(LiteralCorrelation.of(model, i, j, r))
                    / trees[i].size()
                    / trees[j].size()
                : 0;
      }
    }
    return new GaussIntegratorFactory()
            .legendre(60, 0, RANGE)
            .integrate(
                r ->
                    (LiteralCorrelation.of(model, i, j, r) - 1) * 2 * r * (Math.PI - 4 * r + r * r))
        - sum;
  }

  @ParameterizedTest
  @EnumSource(DispersalKernel.Family.class)
  void theBinningErrorIsBoundedAndFallsWithTheSquareOfTheBins(DispersalKernel.Family family) {
    ShotNoise model = Example.model(family.kernel(0.5));
    CoxOptions usual = Example.options(3, RANGE, CoxOptions.Method.JOINT, false, 0);
    for (int finer : new int[] {1, 4}) {
      DistanceNodes bins = new DistanceNodes(RANGE, finer * usual.bins().count());
      ObservedPairs pairs =
          new CoxFitter(
                  FOREST.community(),
                  new CoxOptions(bins, usual.kernels(), usual.method(), false, 0))
              .pairs(FOREST);
      PairCorrelations g = new PairCorrelations(model, bins);
      for (int i = 0; i < 3; i++) {
        for (int j = 0; j <= i; j++) {
          assertThat(pairs.misfit(i, j, g.of(i, j)))
              .isCloseTo(
                  literal(model, i, j),
                  within(3e-4 / (finer * finer) * Arrays.stream(pairs.exposure(i, j)).sum()));
        }
      }
    }
  }

  @ParameterizedTest
  @EnumSource(DispersalKernel.Family.class)
  void theGradientIsTheLikelihoodsSlope(DispersalKernel.Family family) {
    ObservedPairs pairs = pairs(FOREST);
    ShotNoise example = Example.model(family.kernel(0.8));
    List<Clustering> species = new ArrayList<>(example.species());
    // So many parents that their cost counts too.
    species.set(2, new Clustering(family.kernel(0.8), 4000, 0.005));
    for (boolean symmetric : List.of(false, true)) {
      CoxParameters unknowns =
          new CoxParameters(
              new ShotNoise(species, example.xi()),
              DirectedEffect.all(pairs, species, symmetric),
              true,
              pairs.bins());
      CompositeLikelihood likelihood =
          new CompositeLikelihood(pairs, PairWeights.byPrecision(pairs, species).pairs(), unknowns);
      double[] gradient = likelihood.expand(unknowns.start()).gradient();
      assertThat(gradient).hasSize(symmetric ? 9 : 12);
      for (int k = 0; k < gradient.length; k++) {
        double[] above = unknowns.start();
        double[] below = unknowns.start();
        above[k] += 1e-5;
        below[k] -= 1e-5;
        assertThat(gradient[k])
            .isCloseTo(
                (likelihood.value(above) - likelihood.value(below)) / 2e-5, withinPercentage(1e-3));
      }
    }
  }

  @Test
  void pairTotalsDoNotDependOnTiles() {
    ObservedPairs whole = pairs(FOREST);
    ObservedPairs tiled = pairs(FOREST.tiled(new Tiling(0.11)));
    for (int i = 0; i < 3; i++) {
      assertThat(tiled.noise(i)).isCloseTo(whole.noise(i), withinPercentage(1e-10));
      for (int j = 0; j < 3; j++) {
        assertThat(tiled.observed(i, j)).containsExactly(whole.observed(i, j), within(1e-14));
      }
    }
  }

  /**
   * The standard deviation of 60 scores has a standard error of 0.1 or so: chance fails this about
   * once in 100.
   */
  @Test
  void scoresOfIndependentSpeciesHaveTheSpreadThatTheLassoAssumes() {
    ShotNoise truth = Example.sparse(12, 0);
    MemoryForest forest = Example.process(truth, 3, 100).forest(Streams.of(2));
    ObservedPairs pairs =
        new CoxFitter(
                forest.community(), Example.options(12, RANGE, CoxOptions.Method.JOINT, false, 0))
            .pairs(forest);
    double[] scores =
        new EffectLasso(
                pairs,
                PairWeights.byPrecision(pairs, truth.species()),
                DirectedEffect.all(pairs, truth.species(), false))
            .scores(truth);
    assertThat(Math.sqrt(VectorKernels.dot(scores, scores) / scores.length)).isBetween(0.7, 1.3);
  }

  @Test
  void theLassoMeetsItsOptimalityConditions() {
    ObservedPairs pairs = pairs(FOREST);
    ShotNoise start =
        ShotNoise.independent(Example.model(new DispersalKernel.Gaussian()).species());
    List<DirectedEffect> effects = DirectedEffect.all(pairs, start.species(), false);
    EffectLasso lasso =
        new EffectLasso(pairs, PairWeights.byPrecision(pairs, start.species()), effects);
    ShotNoise model = lasso.solve(start, 1);
    double[] scores = lasso.scores(model);
    assertThat(lasso.nonzero(model)).hasSizeBetween(1, 5);
    for (int k = 0; k < scores.length; k++) {
      double xi = effects.get(k).in(model.xi());
      assertThat(scores[k])
          .isBetween(xi == 0 ? 0 : 0.98, xi <= CoxParameters.LEAST_XI ? Double.MAX_VALUE : 1.02);
    }
  }
}
