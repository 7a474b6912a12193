package org.coppice.calls;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import org.apache.commons.math3.distribution.PoissonDistribution;
import org.coppice.base.Gaussian;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TailProbabilityTest {
  @ParameterizedTest
  @CsvSource({"0.05,1", "0.3,6", "3.1,0", "10,4", "10,25", "400,330"})
  void aCountGetsItsMidPValueOnEitherSideAndWithEitherSign(double mean, int count) {
    PoissonDistribution poisson = new PoissonDistribution(mean);
    double below = poisson.cumulativeProbability(count) - poisson.probability(count) / 2;
    double z = (count - mean) / Math.sqrt(mean);
    assertThat(TailProbability.poisson(z, 1 / Math.sqrt(mean)))
        .isCloseTo(count > mean ? 1 - below : below, withinPercentage(1e-3));
    assertThat(TailProbability.poisson(-z, -1 / Math.sqrt(mean)))
        .isEqualTo(TailProbability.poisson(z, 1 / Math.sqrt(mean)));
  }

  @Test
  void withoutSkewnessTheTailIsNormal() {
    assertThat(TailProbability.poisson(-1.959964, 0)).isCloseTo(0.025, within(1e-7));
  }

  @Test
  void theSaddlepointOfOneJumpIsThePoissonDeviance() {
    assertThat(TailProbability.saddlepoint(3 * (12 - 2.0), new double[] {3}, new double[] {2}))
        .isCloseTo(Gaussian.below(-Math.sqrt(2 * (12 * Math.log(6) - 10))), withinPercentage(1e-3));
  }

  @Test
  void theSaddlepointSeesARareLargeJumpThatThreeCumulantsMiss() {
    // The jumps of -20 and 20 cancel in the third cumulant, yet one of 20 comes once in 200 times.
    double tail =
        TailProbability.saddlepoint(
            20, new double[] {-20, -1, 1, 20}, new double[] {0.005, 5, 5, 0.005});
    assertThat(tail).isBetween(0.001, 0.01);
    assertThat(TailProbability.poisson(20 / Math.sqrt(14), 0)).isLessThan(1e-7);
  }
}
