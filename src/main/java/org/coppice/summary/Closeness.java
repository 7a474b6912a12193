package org.coppice.summary;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import org.apache.commons.math3.analysis.integration.gauss.GaussIntegratorFactory;
import org.apache.commons.math3.stat.descriptive.moment.Variance;
import org.coppice.space.Box;
import org.coppice.space.RectangleWindow;
import org.coppice.space.SetCovariance;
import org.coppice.space.Window;
import org.coppice.space.WindowEdges;

/**
 * The distribution of the distance between uniform points of a window, which gives the mean and
 * variance of a count of close pairs (Rajala, Olhede and Murrell 2018, appendix A.3, whose factor 1
 * / (n1 n2) should be n1 n2).
 *
 * @param c1 the chance that two points are both within r of a third
 * @param c2 the chance that two points are within r of each other
 */
public record Closeness(double r, double c1, double c2) implements Serializable {
  private static final int NODES = 20_000;
  private static final int RADII = 16;
  private static final int ANGLES = 90;

  /** In closed form for a rectangle and r up to half its shorter side; otherwise by quadrature. */
  public static List<Closeness> of(Window window, double[] r) {
    Box box = window.bounds();
    double closed = window instanceof RectangleWindow ? Math.min(box.width(), box.height()) / 2 : 0;
    Iterator<Closeness> others =
        byQuadrature(window, Arrays.stream(r).filter(at -> at > closed).toArray()).iterator();
    List<Closeness> all = new ArrayList<>();
    for (double at : r) {
      all.add(at > closed ? others.next() : ofRectangle(box, at));
    }
    return all;
  }

  private static Closeness ofRectangle(Box box, double r) {
    double area = box.area();
    double sides = box.width() + box.height();
    double disc = Math.PI * r * r;
    double i1 = disc * area - 4.0 / 3 * sides * Math.pow(r, 3) + Math.pow(r, 4) / 2;
    double i4 =
        disc * disc * area
            - (4 * Math.PI / 3 + 128.0 / 45) * sides * Math.pow(r, 5)
            + (59 * Math.PI / 48 + 8.0 / 9) * Math.pow(r, 6);
    return new Closeness(r, i4 / (area * area * area), i1 / (area * area));
  }

  /**
   * c2 integrates the set covariance over a disc; c1 - c2² is the variance over places of a disc's
   * share of the window.
   */
  private static List<Closeness> byQuadrature(Window window, double[] r) {
    if (r.length == 0) {
      return List.of();
    }
    WindowEdges outline = new WindowEdges(window);
    SetCovariance covariance = SetCovariance.of(window);
    Variance[] shares = new Variance[r.length];
    Arrays.setAll(shares, k -> new Variance(false));
    Box box = window.bounds();
    double nodes = NODES * Math.min(1000, box.area() / window.area());
    for (int node = 0; node < nodes; node++) {
      // A golden-ratio lattice: unlike a grid, it meets a strip along a straight edge at every
      // depth.
      double x = box.xmin() + box.width() * (node + 0.5) / nodes;
      double y = box.ymin() + box.height() * ((node + 0.5) * (Math.sqrt(5) - 1) / 2 % 1);
      if (window.contains(x, y)) {
        double edge = window.distanceToEdge(x, y);
        for (int k = 0; k < r.length; k++) {
          shares[k].increment(edge >= r[k] ? 1 : outline.discShare(x, y, r[k]));
        }
      }
    }
    List<Closeness> all = new ArrayList<>();
    for (int k = 0; k < r.length; k++) {
      double c2 =
          overDisc(covariance, Math.min(r[k], box.diagonal())) / (window.area() * window.area());
      double disc = Math.PI * r[k] * r[k] / window.area();
      all.add(new Closeness(r[k], c2 * c2 + disc * disc * shares[k].getResult(), c2));
    }
    return all;
  }

  private static double overDisc(SetCovariance covariance, double r) {
    return new GaussIntegratorFactory()
        .legendre(RADII, 0, r)
        .integrate(
            d -> {
              double sum = 0;
              for (int k = 0; k < ANGLES; k++) {
                double angle = Math.PI * (k + 0.5) / ANGLES;
                sum += covariance.overlap(d * Math.cos(angle), d * Math.sin(angle));
              }
              return 2 * Math.PI * d * sum / ANGLES;
            });
  }

  /** The expected number of close pairs between two species of these counts. */
  public double mean(double n1, double n2) {
    return n1 * n2 * c2;
  }

  /** The variance of that number. */
  public double variance(double n1, double n2) {
    return n1 * n2 * (c2 * (1 - c2) + Math.max(0, n1 + n2 - 2) * (c1 - c2 * c2));
  }

  /** The expected number of close pairs within one species, each counted once. */
  public double mean(double n) {
    return n * Math.max(0, n - 1) / 2 * c2;
  }

  /** The variance of that number, which is a U-statistic (Hoeffding 1948). */
  public double variance(double n) {
    return n * Math.max(0, n - 1) / 2 * (c2 * (1 - c2) + 2 * Math.max(0, n - 2) * (c1 - c2 * c2));
  }
}
