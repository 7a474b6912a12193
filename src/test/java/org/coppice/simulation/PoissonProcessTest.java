package org.coppice.simulation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import org.coppice.base.BadInput;
import org.coppice.base.Streams;
import org.coppice.space.Community;
import org.coppice.space.Points;
import org.junit.jupiter.api.Test;

class PoissonProcessTest {
  @Test
  void countsFollowCovariatesOnDifferentGrids() {
    Community community =
        Patterns.community(
            Patterns.UNIT, List.of(Patterns.bands(0, 1), Patterns.bands(0, 1, Double.NaN)), 0);
    Intensities intensities =
        Intensities.logLinear(
            community,
            new double[][] {{Math.log(60)}},
            new double[][] {{Math.log(2), Math.log(3)}});
    assertThat(intensities.trend(0, 0).total()).isCloseTo(20 + 30 + 60, within(1e-9));
    List<Points> draws = Patterns.draws(new PoissonProcess(intensities, false), 500);
    Patterns.assertMean("west", draws, trees -> trees.filter(i -> trees.x()[i] < 0.5).size(), 50);
    Patterns.assertMean("variance", draws, trees -> Math.pow(trees.size() - 110, 2), 110);
    assertThat(draws).allMatch(trees -> trees.bounds().xmax() <= 2 / 3.0);
  }

  @Test
  void countsAreMetInAPolygon() {
    Community community =
        Patterns.community(Patterns.POLYGON, List.of(Patterns.bands(0, 1, 2)), 200, 0);
    Intensities intensities = Uniform.intensities(community).withSlopes(new double[][] {{1}, {0}});
    Patterns.assertMean(
        "count", Patterns.draws(new PoissonProcess(intensities, false), 300), Points::size, 200);
    Points trees = Patterns.draws(new PoissonProcess(intensities, true), 1).get(0);
    assertThat(trees.filter(i -> Patterns.POLYGON.contains(trees.x()[i], trees.y()[i])).counts(2))
        .containsExactly(200, 0);
  }

  @Test
  void anAbsurdIntensityIsRefused() {
    assertThatThrownBy(
            () -> Trend.uniform(Patterns.UNIT, 1e12).poisson(0, Streams.of(1).generator()))
        .isInstanceOf(BadInput.class)
        .hasMessageContaining("units of the window");
  }
}
