package org.coppice.space;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.ArrayList;
import java.util.List;
import org.apache.commons.rng.UniformRandomProvider;
import org.coppice.base.Streams;
import org.coppice.space.index.GridIndex;
import org.junit.jupiter.api.Test;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.util.AffineTransformation;
import org.locationtech.jts.io.ParseException;
import org.locationtech.jts.io.WKTReader;

class EdgeGeometryTest {
  private static Window window() throws ParseException {
    return Window.of(
        new WKTReader()
            .read(
                "MULTIPOLYGON (((0 0, 10 0, 10 4, 6 5, 9 9, 0 8, 0 0), (2 2, 4 2, 3 5, 2 2)), ((11 0, 13 0, 13 3, 11 3, 11 0)))"));
  }

  @Test
  void theSetCovarianceIsTheAreaOfAnOverlay() throws ParseException {
    Window window = window();
    SetCovariance exact = SetCovariance.of(window);
    SetCovariance table = SetCovariance.tabulated(window, 3);
    UniformRandomProvider random = Streams.of(1).generator();
    for (int k = 0; k < 200; k++) {
      double dx = k < 60 ? random.nextInt(-14, 14) : random.nextDouble(-2, 2);
      double dy = k < 60 ? random.nextInt(-3, 3) : random.nextDouble(-2, 2);
      Geometry moved =
          AffineTransformation.translationInstance(dx, dy).transform(window.geometry());
      double area = window.geometry().intersection(moved).getArea();
      assertThat(exact.overlap(dx, dy)).isCloseTo(area, within(1e-11));
      if (Math.hypot(dx, dy) <= 3) {
        assertThat(table.overlap(dx, dy)).isCloseTo(area, withinPercentage(0.2));
      }
    }
  }

  @Test
  void sharesOfCirclesDiscsAndKernelsMatchSampling() throws ParseException {
    Window window = window();
    WindowEdges outline = new WindowEdges(window);
    for (double[] at :
        new double[][] {{0, 0, 1}, {5, 0, 3}, {5, 5, 2.5}, {9, 1, 3}, {7, 2, 0.5}, {5, 4, 20}}) {
      double circle = 0;
      double disc = 0;
      double kernel = 0;
      int n = 20_000;
      for (int k = 0; k < n; k++) {
        double angle = k * Math.PI * (3 - Math.sqrt(5)) + 0.1;
        double u = Math.sqrt((k + 0.5) / n);
        double dx = at[2] * Math.cos(angle);
        double dy = at[2] * Math.sin(angle);
        circle += window.contains(at[0] + dx, at[1] + dy) ? 1.0 / n : 0;
        if (window.contains(at[0] + u * dx, at[1] + u * dy)) {
          disc += 1.0 / n;
          kernel += 2 * (1 - u * u) / n;
        }
      }
      assertThat(outline.circleShare(at[0], at[1], at[2])).isCloseTo(circle, within(2e-3));
      assertThat(outline.discShare(at[0], at[1], at[2])).isCloseTo(disc, within(2e-3));
      assertThat(outline.kernelShare(at[0], at[1], at[2])).isCloseTo(kernel, within(2e-3));
    }
  }

  @Test
  void theCellIndexFindsExactlyThePairsWithinReach() {
    UniformRandomProvider random = Streams.of(2).generator();
    for (int trial = 0; trial < 200; trial++) {
      // Whole coordinates give repeats, lines of points, and pairs at exactly the reach.
      Points.Builder builder = new Points.Builder();
      int n = random.nextInt(80);
      int width = 1 + random.nextInt(30);
      int height = 1 + random.nextInt(30);
      for (int i = 0; i < n; i++) {
        builder.add(7e5 + random.nextInt(width), random.nextInt(height) - 9, 0, 1);
      }
      Points points = builder.build();
      double reach = random.nextInt(8);
      List<Integer> expected = new ArrayList<>();
      for (int k = 0; k < n * n; k++) {
        if (Math.hypot(points.x()[k / n] - points.x()[k % n], points.y()[k / n] - points.y()[k % n])
            <= reach) {
          expected.add(k);
        }
      }
      List<Integer> ordered = new ArrayList<>();
      List<Integer> unordered = new ArrayList<>();
      GridIndex index = new GridIndex(points, reach);
      index.forEachPair(points, (i, j, dx, dy, squared) -> ordered.add(i * n + j));
      index.forEachPair(
          (i, j, dx, dy, squared) -> unordered.add(Math.min(i, j) * n + Math.max(i, j)));
      assertThat(ordered.stream().sorted().toList()).isEqualTo(expected);
      assertThat(unordered.stream().sorted().toList())
          .isEqualTo(expected.stream().filter(k -> k / n < k % n).toList());
    }
  }
}
