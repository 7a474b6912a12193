package org.coppice.space.outline;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.List;
import java.util.Random;
import java.util.function.BiPredicate;
import java.util.stream.IntStream;
import org.coppice.space.Box;
import org.coppice.space.Points;
import org.coppice.space.Window;
import org.junit.jupiter.api.Test;
import org.locationtech.jts.geom.Polygon;

class HullTest {
  private static final Box SQUARE = new Box(0, 100, 0, 100);

  private static Points uniform(int count, BiPredicate<Double, Double> inside) {
    Random random = new Random(count);
    Points.Builder points = new Points.Builder();
    while (points.size() < count) {
      double x = random.nextDouble(100);
      double y = random.nextDouble(100);
      if (inside.test(x, y)) {
        points.add(x, y, 0, 1);
      }
    }
    return points.build();
  }

  private static OccupiedCells cells(Points points, Box extent, int most) {
    OccupiedCells cells = new OccupiedCells(extent, most);
    IntStream.range(0, points.size()).forEach(i -> cells.add(points.x()[i], points.y()[i]));
    return cells;
  }

  private static Hull hull(Points points, int most) {
    return Hull.of(cells(points, points.bounds(), most).cells()).orElseThrow();
  }

  private static void assertOutlines(Window window, Points points, double area) {
    assertThat(window.area()).isCloseTo(area, withinPercentage(3));
    assertThat(points.filter(i -> !window.contains(points.x()[i], points.y()[i])).size()).isZero();
  }

  private static boolean inRing(double x, double y) {
    return Math.abs(Math.hypot(x - 50, y - 50) - 35) < 15;
  }

  @Test
  void aRingHasItsHoleAndItsArea() {
    Points points = uniform(1500, HullTest::inRing);
    Window window = hull(points, 5000).window();
    assertOutlines(window, points, Math.PI * (2500 - 400));
    assertThat(((Polygon) window.geometry()).getNumInteriorRing()).isOne();
  }

  @Test
  void manyPointsAreOutlinedFromFewCells() {
    Points points = uniform(40_000, HullTest::inRing);
    assertOutlines(hull(points, 3000).window(), points, Math.PI * (2500 - 400));
  }

  @Test
  void partsStayApart() {
    Points points = uniform(1200, (x, y) -> x < 30 || x > 80);
    Hull hull = hull(points, 5000);
    assertOutlines(hull.window(), points, 5000);
    assertThat(hull.window().geometry().getNumGeometries()).isEqualTo(2);
    assertThat(hull.emptyShare(Window.of(SQUARE))).isBetween(0.4, 0.5);
    assertThat(hull.strays()).isZero();
  }

  @Test
  void cellsDoNotDependOnHowThePointsAreSplit() {
    Points points = uniform(3000, HullTest::inRing);
    OccupiedCells few = cells(points.filter(i -> i >= 2900), SQUARE, 500);
    assertThat(few.merge(cells(points.filter(i -> i < 2900), SQUARE, 500)).cells())
        .hasSizeBetween(100, 500)
        .isEqualTo(cells(points, SQUARE, 500).cells());
  }

  @Test
  void aFarPointIsAStrayAndCostsNoDetail() {
    Points ring = uniform(1500, HullTest::inRing);
    Points.Builder far = new Points.Builder();
    far.add(747_386, 4_308_505, 0, 1);
    Hull hull = hull(Points.concat(List.of(ring, far.build())), 5000);
    assertThat(hull.strays()).isOne();
    assertThat(hull.bounds()).isEqualTo(ring.bounds());
    assertOutlines(hull.window(), ring, Math.PI * (2500 - 400));
  }

  /** Thomas patterns seen through a square. Chance fails this for about one seed in 15. */
  @Test
  void theGapsBetweenClustersAreNotEmptyGround() {
    Random random = new Random(1);
    for (int pattern = 0; pattern < 20; pattern++) {
      Points.Builder points = new Points.Builder();
      double sigma = 1 + pattern % 4;
      for (int cluster = 0; cluster < 15 + 3 * pattern; cluster++) {
        double x = random.nextDouble(-10, 110);
        double y = random.nextDouble(-10, 110);
        for (int i = 0; i < 15; i++) {
          points.add(random.nextGaussian(x, sigma), random.nextGaussian(y, sigma), 0, 1);
        }
      }
      Points all = points.build();
      Hull hull = hull(all.filter(i -> SQUARE.contains(all.x()[i], all.y()[i])), 5000);
      assertThat(hull.strays()).isZero();
      assertThat(hull.emptyShare(Window.of(hull.bounds()))).isLessThan(0.06);
    }
  }

  @Test
  void pointsThatAreOnALineButForRoundingHaveNoHullOrASoundOne() {
    for (int seed = 0; seed < 10; seed++) {
      OccupiedCells line = new OccupiedCells(SQUARE, 500);
      new Random(seed).doubles(100, 0, 100).forEach(x -> line.add(x, 0.3 * x));
      assertThat(Hull.of(line.cells()).stream())
          .allMatch(hull -> hull.window().geometry().isValid());
    }
  }

  @Test
  void pointsOnALineHaveNoHull() {
    OccupiedCells line = new OccupiedCells(SQUARE, 500);
    IntStream.range(0, 100).forEach(i -> line.add(i, i));
    assertThat(Hull.of(line.cells())).isEmpty();
  }
}
