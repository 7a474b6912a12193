package org.coppice.calls;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.DoubleRange;
import net.jqwik.api.constraints.IntRange;
import org.coppice.base.Streams;
import org.coppice.calls.lattice.DiscSums;
import org.coppice.calls.lattice.Lattice;
import org.coppice.calls.lattice.LatticeTrees;
import org.coppice.calls.lattice.Neighbourhood;
import org.coppice.calls.lattice.PlotCells;
import org.coppice.simulation.ThomasProcess;
import org.coppice.simulation.Uniform;
import org.coppice.space.Box;
import org.coppice.space.Community;
import org.coppice.space.Fourier;
import org.coppice.space.Plot;
import org.coppice.space.Window;
import org.junit.jupiter.api.Test;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.GeometryFactory;

/** The fast sums over the lattice, against their definitions. */
class LatticeTest {
  private static final Window TRIANGLE =
      Window.of(
          new GeometryFactory()
              .createPolygon(
                  new Coordinate[] {
                    new Coordinate(0, 0),
                    new Coordinate(31, 2),
                    new Coordinate(9, 23),
                    new Coordinate(0, 0)
                  }));

  private static Lattice lattice(long seed, double side) {
    List<Plot> plots =
        List.of(
            new Plot("a", Window.of(new Box(5, 12.3, -4, 30)), new int[] {25, 40}, List.of()),
            new Plot("b", TRIANGLE, new int[] {35, 10}, List.of()));
    return Lattice.of(
        Forests.random(new Community(Forests.names(2), List.of(), plots), seed), side);
  }

  /**
   * The trees of a panel whose distance from a point, in cells, is above one length and at most
   * another.
   */
  private static int count(
      LatticeTrees trees, PlotCells panel, double x, double y, double from, double to) {
    return (int)
        IntStream.range(trees.from(panel), trees.to(panel))
            .mapToDouble(i -> Math.hypot(trees.x()[i] - x, trees.y()[i] - y))
            .filter(d -> d > from && d <= to)
            .count();
  }

  @Property(tries = 25, seed = "1")
  void discsCountAndSumAsDefined(
      @ForAll @IntRange(max = 999) int seed,
      @ForAll @DoubleRange(min = 0.3, max = 15) double radius) {
    Lattice lattice = lattice(seed, 2);
    DiscSums disc = new DiscSums(lattice, radius);
    LatticeTrees a = lattice.trees(0);
    LatticeTrees b = lattice.trees(1);
    float[] atCells = disc.atCells(a);
    float[] atTrees = disc.atTrees(a, b);
    float[] sums = disc.sum(lattice.cover());
    for (PlotCells panel : lattice.panels()) {
      for (int u = 0; u < panel.nx() * panel.ny(); u++) {
        int row = u / panel.nx();
        assertThat(atCells[panel.first() + u])
            .isEqualTo(count(a, panel, u % panel.nx() + 0.5, row + 0.5, -1, radius / 2));
        double sum = 0;
        for (int v = 0; v < panel.nx() * panel.ny(); v++) {
          sum +=
              lattice.cover()[panel.first() + v]
                  * disc.weight(u % panel.nx() - v % panel.nx(), row - v / panel.nx());
        }
        assertThat((double) sums[panel.first() + u]).isCloseTo(sum, within(1e-3));
      }
      for (int i = b.from(panel); i < b.to(panel); i++) {
        assertThat(atTrees[i]).isEqualTo(count(a, panel, b.x()[i], b.y()[i], -1, radius / 2));
      }
    }
    assertThat(disc.pairs(a, b))
        .isEqualTo(disc.pairs(b, a))
        .isEqualTo(IntStream.range(0, b.size()).mapToDouble(i -> atTrees[i]).sum());
    LatticeTrees heavy = a.weighted(weights(a));
    double literal = 0;
    for (PlotCells panel : lattice.panels()) {
      for (int i = a.from(panel); i < a.to(panel); i++) {
        literal += heavy.weights()[i] * count(b, panel, a.x()[i], a.y()[i], -1, radius / 2);
      }
    }
    assertThat(disc.pairs(heavy, b)).isEqualTo(disc.pairs(b, heavy)).isEqualTo(literal);
    float[] odd = disc.atCells(a.filter(i -> i % 2 == 1));
    float[] weighted = disc.atCells(heavy);
    for (int u = 0; u < odd.length; u++) {
      assertThat(weighted[u]).isEqualTo(atCells[u] - 0.75f * odd[u]);
    }
  }

  private static float[] weights(LatticeTrees trees) {
    float[] weights = new float[trees.size()];
    for (int i = 0; i < weights.length; i++) {
      weights[i] = i % 2 == 0 ? 1 : 0.25f;
    }
    return weights;
  }

  @Test
  void theCellsCoverTheWindows() {
    float[] cover = lattice(1, 0.7).cover();
    assertThat(IntStream.range(0, cover.length).mapToDouble(u -> cover[u]).sum() * 0.49)
        .isCloseTo(7.3 * 34 + TRIANGLE.area(), withinPercentage(0.2));
  }

  @Test
  void aPartnersTermIsTheChangeInBothSpeciesSaturatedCounts() {
    Lattice lattice = lattice(2, 1);
    int[] saturations = {1, 2};
    OwnTerm outer =
        new OwnTerms(
                lattice,
                new CallRadii(new double[] {1.5, 3}, new int[][] {saturations, saturations}, 0, 9))
            .partnerTerms(0, 1)
            .get(1);
    LatticeTrees own = lattice.trees(0);
    for (int i = 0; i < own.size(); i++) {
      int tree = i;
      assertThat((int) outer.trees()[i])
          .isEqualTo(
              saturated(lattice, own, saturations)
                  - saturated(lattice, own.filter(j -> j != tree), saturations));
    }
    PlotCells panel = lattice.panels().get(0);
    for (int u = 0; u < panel.end(); u += 3) {
      int row = u / panel.nx();
      LatticeTrees more =
          new LatticeTrees(
                  IntStream.concat(Arrays.stream(own.cells()), IntStream.of(u)).toArray(),
                  DoubleStream.concat(Arrays.stream(own.x()), DoubleStream.of(u % panel.nx() + 0.5))
                      .toArray(),
                  DoubleStream.concat(Arrays.stream(own.y()), DoubleStream.of(row + 0.5)).toArray())
              .sorted();
      assertThat((int) outer.cells()[u])
          .isEqualTo(saturated(lattice, more, saturations) - saturated(lattice, own, saturations));
    }
  }

  private static int saturated(Lattice lattice, LatticeTrees own, int[] saturations) {
    LatticeTrees[] both = {own, lattice.trees(1)};
    int sum = 0;
    for (PlotCells panel : lattice.panels()) {
      for (int s = 0; s < 2; s++) {
        for (int i = both[s].from(panel); i < both[s].to(panel); i++) {
          sum +=
              Math.min(
                  saturations[1 - s],
                  count(both[1 - s], panel, both[s].x()[i], both[s].y()[i], 1.5, 3));
        }
      }
    }
    return sum;
  }

  @Test
  void theSpectraGiveTheVarianceOverAllToroidalShifts() {
    Community community = Forests.community(Forests.SQUARE, 300, 300);
    Lattice lattice =
        Lattice.of(
            new ThomasProcess(
                    Uniform.intensities(community), new double[] {4, 4}, new double[] {3, 3})
                .forest(Streams.of(3)),
            2);
    Neighbourhood near = Neighbourhood.of(lattice, 5, 0);
    Periodograms spectra = new Periodograms(lattice, List.of(near));
    double[][] residuals = new double[2][2500];
    double[][] power = new double[2][];
    for (int s = 0; s < 2; s++) {
      float[] intensity = new float[2500];
      Arrays.fill(intensity, lattice.trees(s).size() / 2500f);
      Arrays.fill(residuals[s], -intensity[0]);
      for (int cell : lattice.trees(s).cells()) {
        residuals[s][cell]++;
      }
      float[] ones = new float[2500];
      Arrays.fill(ones, 1);
      power[s] =
          spectra.power(
              new WeightedResiduals(
                  lattice.trees(s), intensity, OwnTerm.of(ones, lattice.trees(s))));
    }
    Fourier fourier = new Fourier(50, 50);
    double[] surplus = fourier.convolve(residuals[1], near.response(fourier));
    double variance = 0;
    for (int shift = 0; shift < 2500; shift++) {
      double sum = 0;
      for (int u = 0; u < 2500; u++) {
        sum += residuals[0][u] * surplus[(u / 50 + shift / 50) % 50 * 50 + (u + shift) % 50];
      }
      variance += sum * sum / 2500;
    }
    double poisson =
        lattice.trees(0).size() * Arrays.stream(surplus).map(f -> f * f).average().orElseThrow();
    assertThat(variance / poisson).isGreaterThan(2.5);
    // Averaging in bands leaves out the chance agreement of single frequencies.
    assertThat(spectra.dispersion(0, power[0], power[1]))
        .isCloseTo(variance / poisson, withinPercentage(15));
  }

  @Test
  void anOwnModelMatchesEachPlotsCountAndEachPredictorsTotal() {
    Lattice lattice = lattice(4, 1);
    OwnTerms predictors =
        new OwnTerms(lattice, new CallRadii(new double[] {2}, new int[][] {{1, 1}}, 0, 9));
    LatticeTrees trees = lattice.trees(0);
    float[] pull = OwnTerm.logs(new DiscSums(lattice, 2).atCells(trees), 0);
    for (int u = 0; u < pull.length; u++) {
      pull[u] *= 20;
    }
    OwnTerm column = OwnTerm.of(pull, trees);
    float[] intensity =
        new OwnModel(lattice, trees, List.of(column), predictors.nodes(0)).intensity();
    for (PlotCells panel : lattice.panels()) {
      assertThat(IntStream.range(panel.first(), panel.end()).mapToDouble(u -> intensity[u]).sum())
          .isCloseTo(trees.count(panel), within(1e-3));
    }
    assertThat(column.moments(intensity).first()).isCloseTo(column.total(), withinPercentage(1));
  }
}
